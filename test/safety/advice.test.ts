// The errors of common mistakes name the way out.
import * as nz from "nonzeros";
import { expect, it } from "vitest";
import { expectError } from "../support/values.js";

it("warns that readGraph numbers both columns in one list", () => {
  const read = () => nz.readMatrix(Buffer.from("user,item,rating\nu1,m1,5\nu2,m2,3\nu1,m2,4\n"));
  expect(expectError(read, "ERR_FORMAT").message).toMatch(
    /readGraph, which numbers both columns.*recipes.md#read-ratings/,
  );
});

it("takes { header } for an edge list, and refuses it where it would do nothing", () => {
  const file = Buffer.from("person,knows\nann,bob\nbob,cy\n");
  expect([true, false].map((header) => nz.readMatrix(file, { format: "edges", header }).nnz)).toEqual([2, 3]);
  expectError(() => nz.readMatrix(file, { header: true }), "ERR_ARGUMENT", 'needs { format: "edges" }');
});
