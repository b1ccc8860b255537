import { coo, deserialize, eye, Float128, fromDense, serialize } from "nonzeros";
import { expect, it } from "vitest";
import { forMatrices } from "../support/arbitraries.js";
import { expectError, expectMatrix, FLOATING_DTYPES } from "../support/values.js";

const throughText = (A: unknown): any => deserialize(JSON.parse(JSON.stringify(A)));

it("restores every matrix, with its format, types and symmetry", () => {
  forMatrices(({ A, dense }) => {
    const restored = throughText(A);
    expectMatrix(restored, dense);
    expect(serialize(restored)).toEqual(serialize(A));
  });
});

it("keeps the values that JSON has no number for", () => {
  const special = [Number.NaN, Infinity, -Infinity, -0, 5e-324, Float128.from("0.1")];
  const matrices = [
    ...FLOATING_DTYPES.map((dtype) => fromDense([special], { dtype, storeZeros: true })),
    fromDense([[2n ** 64n - 1n, 1n]], { dtype: "uint64" }),
    coo({ shape: [2 ** 52, 1], row: [2 ** 51], col: [0], data: [-(2n ** 63n)] }),
  ];
  for (const A of matrices) expect(serialize(throughText(A))).toEqual(serialize(A));
});

const VERSION_1 =
  '{"version":1,"format":"csr","shape":[1,3],"dtype":"float64","itype":"int32","symmetry":"general",' +
  '"indptr":[0,2],"indices":[0,2],"data":[1.5,"-Infinity"],"encoding":"json"}';

it("writes and reads version 1", () => {
  expect(JSON.stringify(fromDense([[1.5, 0, -Infinity]]))).toBe(VERSION_1);
  expect(deserialize(JSON.parse(VERSION_1)).toArray()).toEqual([[1.5, 0, -Infinity]]);
});

it("refuses damage, and a matrix that no string could hold", () => {
  const changes = [
    { version: 2 },
    { data: [1, null] },
    { data: "1" },
    { indices: [0, 2 ** 32 + 2] },
    { indices: [0, 1.5] },
  ];
  for (const change of changes) expectError(() => deserialize({ ...JSON.parse(VERSION_1), ...change }), "ERR_FORMAT");
  expectError(() => deserialize({ ...JSON.parse(VERSION_1), indices: [0, 3] }), "ERR_INDEX");
  expectError(() => JSON.stringify(eye([3e7, 1])), "ERR_LIMIT", "use serialize, or writeMatrix");
});
