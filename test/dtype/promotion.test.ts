import { resultType } from "nonzeros";
import { expect, it } from "vitest";
import { DTYPES, expectError } from "../support/values.js";

// numpy.result_type, with the rows and columns in the order of DTYPES. Each digit is a position in DTYPES.
const NUMPY = [
  "0225556889",
  "2123556889",
  "2225556889",
  "5353556889",
  "5555456789",
  "5555556889",
  "6666666999",
  "8888789789",
  "8888889889",
  "9999999999",
];

it("promotes as NumPy does", () => {
  expect(DTYPES.map((a) => DTYPES.map((b) => DTYPES.indexOf(resultType(a, b))).join(""))).toEqual(NUMPY);
});

it("refuses an unknown dtype", () => {
  expectError(() => resultType("int32", "int8" as any), "ERR_ARGUMENT", 'resultType: b is "int8", but must be one of');
});
