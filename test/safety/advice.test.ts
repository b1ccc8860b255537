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

const square = nz.fromDense([
  [2, 1],
  [0, 2],
]);
const tall = nz.fromDense([[1], [2]]);
const graph: any = nz.graphFromEdges(["a"], ["b"], { directed: false });
const b = [1, 1];
const i = { re: 0, im: 1 };

it.each<[() => unknown, string, RegExp | string]>([
  [() => nz.solve(square, b, { damp: 1 }), "ERR_ARGUMENT", /are method, .*damp needs .* \{ method: "lsmr" \}/],
  [() => nz.solve(square, b, { rtol: 1 }), "ERR_ARGUMENT", '{ method: "gmres" }'],
  [() => nz.lsmr(square, b, { signal: AbortSignal.abort() } as any), "ERR_ARGUMENT", "nonzeros/promises"],
  [() => nz.solve(square, b, { onProgress() {} } as any), "ERR_ARGUMENT", "nonzeros/promises"],
  [() => nz.pageRank(graph), "ERR_TYPE", "pass its .matrix"],
  [() => square.multiply(graph), "ERR_TYPE", "pass its .matrix"],
  [() => nz.eigsh(graph), "ERR_TYPE", "pass its .matrix"],
  [() => nz.encodeMatrix(graph), "ERR_TYPE", "pass its .matrix"],
  [() => nz.lu(nz.constrain(square, b, [0], 0) as any), "ERR_TYPE", "pass its .A"],
  [() => nz.eigsh(square), "ERR_ARGUMENT", "eigs takes any square matrix"],
  [() => nz.eigsh(nz.eye(2).scale(i)), "ERR_ARGUMENT", "eigs takes any square matrix"],
  [() => nz.ll({ shape: [1, 1] }).addAt(0, 0, i), "ERR_TYPE", 'dtype: "complex128"'],
  [() => nz.vector("int32", [{ re: 0.5, im: 0 }]), "ERR_TYPE", /cannot hold$/],
  [() => nz.lsmr(tall, b, { preconditioner: "jacobi" }), "ERR_SHAPE", "scale the columns"],
  [() => nz.encodeMatrix([b, b] as any), "ERR_TYPE", "dense(rows)"],
  [() => nz.solve(nz.laplacian(graph.matrix), b), "ERR_SINGULAR", "boundary condition"],
])("names the way out of %s", (call, code, advice) => {
  expectError(call, code, advice);
});

it("calls a selector by its argument's name", () => {
  expectError(() => nz.constrain(square, b, [-1], 1), "ERR_INDEX", "constrain: indices[0] is -1");
  expectError(() => nz.constrain(square, b, 2, 1), "ERR_INDEX", "constrain: indices is 2");
  expectError(() => nz.permutation([0, 2]), "ERR_INDEX", "permutation: p[1] is 2");
});

it("counts one thing in the singular", () => {
  expectError(() => nz.solve(square, [1]), "ERR_SHAPE", "b has 1 entry, but");
  expectError(() => tall.get(0, 1), "ERR_INDEX", /outside the 1 column$/);
  expectError(() => tall.get(2, 0), "ERR_INDEX", /outside the 2 rows$/);
});
