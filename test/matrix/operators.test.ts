import { cg, diags, eye, fromDense, jacobi, operator } from "nonzeros";
import { expect, it } from "vitest";
import { forMatrices, randomMatrix } from "../support/arbitraries.js";
import {
  addDense,
  c,
  conj,
  mapDense,
  matmulDense,
  multiplyDense,
  range,
  times,
  transposeDense,
} from "../support/dense.js";
import { pick, type Random, smallValue, smallValues, vectorOf } from "../support/random.js";
import { expectError, expectMatrix, expectValues, fromVector, toInput } from "../support/values.js";

function randomExpression(
  random: Random,
  dtype: any,
  rows: number,
  cols: number,
  depth: number,
): { op: any; dense: any } {
  const part = (m: number, n: number) => randomExpression(random, dtype, m, n, depth - 1);
  const kind = pick(random, depth === 0 ? ["matrix", "function"] : ["add", "sub", "scale", "matmul", "T", "H", "conj"]);
  if (depth === 0) {
    const { A, dense } = randomMatrix(random, dtype, rows, cols);
    const wrapped = operator({ shape: [rows, cols], dtype, matvec: (x) => A.matvec(x), rmatvec: (x) => A.H.matvec(x) });
    return { op: kind === "matrix" ? A.lazy() : wrapped, dense };
  }
  if (kind === "T" || kind === "H") {
    const { op, dense } = part(cols, rows);
    return { op: op[kind], dense: mapDense(transposeDense(dense), (value) => (kind === "H" ? conj(value) : value)) };
  }
  if (kind === "matmul") {
    const inner = random(4);
    const [a, b] = [part(rows, inner), part(inner, cols)];
    return { op: a.op.matmul(b.op), dense: matmulDense(a.dense, b.dense) };
  }
  const [a, b, s] = [part(rows, cols), part(rows, cols), smallValue(random, dtype)];
  if (kind === "conj") return { op: a.op.conj, dense: mapDense(a.dense, conj) };
  if (kind === "scale")
    return { op: a.op.scale(toInput(dtype, s)), dense: mapDense(a.dense, (value) => times(s, value)) };
  if (kind === "sub" && random(2) === 0)
    return { op: a.op.sub(b.op, { alpha: toInput(dtype, s) }), dense: addDense(a.dense, b.dense, times(c(-1), s)) };
  if (kind === "sub") return { op: a.op.sub(b.op), dense: addDense(a.dense, b.dense, c(-1)) };
  return { op: a.op.add(b.op, { alpha: toInput(dtype, s) }), dense: addDense(a.dense, b.dense, s) };
}

it("applies, forms and reads lazy expressions as the dense reference does", () => {
  forMatrices(({ dtype, rows, cols, random }) => {
    const { op, dense } = randomExpression(random, dtype, rows, cols, random(3));
    const x = smallValues(random, dtype, cols);
    expect([op.shape, op.dtype]).toEqual([[rows, cols], dtype]);
    expectValues(dtype, op.matvec(vectorOf(dtype, x)), multiplyDense(dense, x));
    expectMatrix(op.toCSR(), dense);
    if (rows * cols > 0) expectValues(dtype, [op.get(rows - 1, 0)], [dense.at[rows - 1][0]]);
  });
});

it("subtracts a multiple, in a dtype that holds the factor", () => {
  expect(eye(1).lazy().sub(eye(1), { alpha: 3 }).get(0, 0)).toBe(-2);

  const unsigned = eye(1, { dtype: "uint32" });
  expect(unsigned.lazy().sub(unsigned, { alpha: 2.5 }).get(0, 0)).toBe(-1.5);
  expect(unsigned.lazy().sub(unsigned, { alpha: 3 }).matvec(Float64Array.of(1))).toEqual(Float64Array.of(-2));
});

it("follows its matrices, and forms no product", () => {
  const n = 200_000;
  const ones = fromDense([new Float64Array(n).fill(1)]);
  const outer = ones.T.lazy().matmul(ones).add(eye(n));
  ones.data[0] = 2;
  const out = new Float64Array(n).fill(1);
  expect([...outer.matvec(out, { out, alpha: 2, beta: 1 }).subarray(0, 2), outer.get(1, 0)]).toEqual([
    4 * n + 7,
    2 * n + 5,
    2,
  ]);
});

it("takes long chains", () => {
  const sum = range(3000).reduce((total) => total.add(eye(2)), eye(2).lazy());
  const product = range(3000).reduce((total) => total.matmul(eye(2).neg()), sum);
  expect([...product.T.matvec([1, 2])]).toEqual([3001, 6002]);
});

it("refuses an expression that would exhaust the heap or the stack", () => {
  const doubled = (times: number, join: string) => range(times).reduce((op: any) => op[join](op), eye(1).lazy());
  expect([...doubled(16, "add").matvec([1])]).toEqual([2 ** 16]);
  for (const join of ["add", "matmul"]) expectError(() => doubled(40, join), "ERR_LIMIT", /over 100000 parts/);
  const scaled = range(200).reduce((op) => op.scale(1), eye(1).lazy());
  expectError(() => range(16).reduce((op) => op.add(op), scaled), "ERR_LIMIT", /over 100000 parts/);
  const nested = (steps: number) => range(steps).reduce((op) => op.scale(1).add(eye(1)), eye(1).lazy());
  expect([nested(250).matvec([1])[0], nested(250).toCSR().get(0, 0)]).toEqual([251, 251]);
  expectError(() => nested(251), "ERR_LIMIT", /nested over 500 deep/);
});

it("hands a function vectors of its own dtype", () => {
  const seen: string[] = [];
  const double = (dtype: any) =>
    operator({ shape: [1, 1], dtype, matvec: (x: any) => (seen.push(x.constructor.name) ? [2 * x[0]] : []) });
  expect(fromVector("complex128", double("float64").matvec([c(1, 3)]))).toEqual([c(2, 6)]);
  expect([...double("int32").matvec([0.25])]).toEqual([0.5]);
  expect(seen).toEqual(Array(3).fill("Float64Array"));
});

it("serves in cg, as the matrix and as the preconditioner", () => {
  const A = diags([-1, 4, -1], [-1, 0, 1], { shape: [50, 50] });
  const wrapped = operator({ shape: [50, 50], matvec: (x) => A.matvec(x) });
  const preconditioner = operator({ shape: [50, 50], matvec: (x) => x.map((value) => value / 4) });
  const { x, converged } = cg(wrapped.matmul(A).add(eye(50)), A.matmul(A).add(eye(50)).sum(1), { preconditioner });
  expect([converged, x.every((value) => Math.abs(value - 1) < 1e-6)]).toEqual([true, true]);
  expect(jacobi(A).toCSR().equals(eye(50).scale(0.25))).toBe(true);
});

it("refuses bad operators by name, and leaves out alone", () => {
  const short = operator({ shape: [2, 2], matvec: () => [1] });
  const out = Float64Array.of(7, 7);
  expectError(() => eye(2).lazy().add(short).matvec([1, 1], { out }), "ERR_SHAPE", "the result of matvec has 1 entry");
  expect([...out]).toEqual([7, 7]);
  expectError(() => short.T.matvec([1, 1]), "ERR_ARGUMENT", "without rmatvec");
  expectError(
    () => operator({ shape: [1, 1], matvec: (() => {}) as any }).matvec([1]),
    "ERR_TYPE",
    "the result of matvec is undefined",
  );
  expectError(() => operator({ shape: [1, 1] } as any), "ERR_ARGUMENT", "matvec is undefined");
  expectError(() => short.add(eye(3)), "ERR_SHAPE", "B is 3 × 3");
  expectError(() => short.matmul(eye(3)), "ERR_SHAPE", "must have 2 rows");
});
