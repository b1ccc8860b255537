// The least-squares problems for which solve keeps no reflectors, and matrices with many hidden dependencies.
import { block, coo, csr, dense, diags, eye, fromDense, hstack, kron, qr, solve, vec, vector, vstack } from "nonzeros";
import { describe, expect, it } from "vitest";
import { range } from "../support/dense.js";
import { type Random, seeded } from "../support/random.js";
import { epsilonOf, randomVector } from "../support/systems.js";
import { FLOATING_DTYPES } from "../support/values.js";
import { watchingKernels } from "../support/workload.js";

function scatteredRows(random: Random, dtype: any, rows: number, cols: number) {
  const row = Int32Array.from({ length: 3 * rows }, (_, k) => k / 3);
  return coo({
    shape: [rows, cols],
    row,
    col: row.map(() => random(cols)),
    data: randomVector(random, dtype, 3 * rows),
  }).toCSR();
}

/** ‖Aᴴ·(b − A·x)‖ over ‖A‖·(‖A‖·‖x‖ + ‖b‖), in a precision that is at least double. */
function normalResidual(given: any, x: any, b: any) {
  const A = given.add(coo({ shape: given.shape, row: [], col: [], data: new Float64Array(0) }));
  const size = Number(A.norm("fro"));
  const gradient = Number(vec.norm(A.H.matvec(vec.sub(b, A.matvec(x)))));
  return gradient / size / (size * Number(vec.norm(x)) + Number(vec.norm(b)));
}

/** The result, and the bytes of the largest array that a kernel made on the way. */
function withLargestResult<T>(run: () => T) {
  let bytes = 0;
  const result = watchingKernels((_id, _values, call) => {
    const outputs = call();
    if (Array.isArray(outputs)) for (const output of outputs) bytes = Math.max(bytes, output?.byteLength ?? 0);
    return outputs;
  }, run);
  return { result, bytes };
}

const bytesOf = (dtype: string) => Number(dtype.replace(/\D/g, "")) / 8;
const differences = (n: number, dtype: any) => diags([1, -1], [0, 1], { shape: [n - 1, n], dtype });
const fullRows = (random: Random, dtype: any, rows: number, n: number) =>
  dense({
    shape: [rows, n],
    data: vec.add(randomVector(random, dtype, rows * n), vector(dtype, rows * n).fill(9 as never)),
  }).toArray();

describe("dense rows", () => {
  it.each(FLOATING_DTYPES)("are set aside in %s, for least squares and for the least norm", (dtype) => {
    const random = seeded(2);
    const n = 600;
    const A = vstack([eye(n, { dtype }), differences(n, dtype), fromDense(fullRows(random, dtype, 2, n), { dtype })]);
    const b = randomVector(random, dtype, A.shape[0]);
    const { result, bytes } = withLargestResult(() => solve(A, b));
    expect(normalResidual(A, result, b)).toBeLessThan(8 * epsilonOf(dtype));
    expect(bytes).toBeLessThan(10 * A.nnz * bytesOf(dtype));

    // The solution of least norm is the one in the range of the adjoint.
    const expected = A.matvec(randomVector(random, dtype, n));
    const found = solve(A.H, A.H.matvec(expected));
    expect(Number(vec.norm(vec.sub(found, expected)))).toBeLessThan(
      1e4 * epsilonOf(dtype) * Number(vec.norm(expected)),
    );
  });

  it("may be all that gives the matrix full rank", () => {
    const n = 2000;
    const A = vstack([differences(n, "float64"), differences(n, "float64"), fromDense([range(n).fill(1)])]);
    const expected = Float64Array.from(range(n), (k) => Math.sin(k));
    const { result, bytes } = withLargestResult(() => solve(A, A.matvec(expected)));
    expect(Number(vec.norm(vec.sub(result, expected)))).toBeLessThan(1e-10);
    expect(bytes).toBeLessThan(100 * A.nnz);
  });

  it.each([1, 1e3, 1e5, 1e7, 1e14])("keep a weight of %d", (weight) => {
    // The nearest point to b whose sum is about 0: b less its mean, times n·w² / (1 + n·w²).
    const n = 300;
    const b = range(n).map((k) => 1 + (k % 7));
    const mean = b.reduce((x, y) => x + y) / n;
    const x = solve(vstack([eye(n), fromDense([range(n).fill(weight)])]), [...b, 0]);
    const shift = mean / (1 + 1 / (n * weight ** 2));
    expect(Math.max(...b.map((value, k) => Math.abs(x[k] - (value - shift))))).toBeLessThan(1e-9);
  });
});

describe("a very tall matrix", () => {
  const [m, n] = [54_000, 40];

  it.each(FLOATING_DTYPES)("is solved in little memory in %s, with full rank or without", (dtype) => {
    const random = seeded(4);
    const full = scatteredRows(random, dtype, m, n);
    const deficient = hstack([full, full.slice(null, [3]).add(full.slice(null, [30]))]);
    const b = randomVector(random, dtype, m);

    for (const A of [full, deficient]) {
      const { result, bytes } = withLargestResult<any>(() => solve(A, b));
      expect(normalResidual(A, result, b)).toBeLessThan(8 * epsilonOf(dtype));
      expect(Number(vec.norm(result))).toBeLessThan(10);
      expect(bytes).toBeLessThan((m * n * bytesOf(dtype)) / 4);
    }
  });

  it("keeps the accuracy of QR when it is ill-conditioned, for several right-hand sides", () => {
    const random = seeded(6);
    const full = scatteredRows(random, "float64", m, n);
    const nearCopy = full
      .slice(null, [5])
      .add(scatteredRows(random, "float64", m, 40).slice(null, [0]), { alpha: 2 ** -24 });
    const A = hstack([full, nearCopy]);
    const X = dense({ shape: [n + 1, 3], data: randomVector(random, "float64", 3 * (n + 1)) });

    const found: any = solve(A, A.matmul(X));
    expect(Number(vec.norm(vec.sub(found.data, X.data)))).toBeLessThan(1e-5);
  });

  it("is not misled by the rounding of its long sums", () => {
    const rows = 4_000_000;
    const data = new Float64Array(2 * rows).map((_, k) => (k % 2 ? 1.9 + (1e-6 * (k >> 1)) / rows : 1.15));
    const indptr = new Int32Array(rows + 1).map((_, i) => 2 * i);
    const A = csr({ shape: [rows, 2], indptr, indices: new Int32Array(2 * rows).map((_, k) => k % 2), data });
    expect([...solve(A, A.matvec([2, 3]))].map((value) => value.toFixed(5))).toEqual(["2.00000", "3.00000"]);
  });

  it("keeps a column that only a light row makes independent", () => {
    const full = scatteredRows(seeded(7), "float64", m, n);
    const A = block([
      [full, full.slice(null, [0])],
      [null, fromDense([[1e-30]])],
    ]);
    const x = solve(A, [...range(m).fill(0), 5e-30]);
    expect([x[0].toFixed(6), x[n].toFixed(6)]).toEqual(["-5.000000", "5.000000"]);
  });
});

describe("hidden dependencies", () => {
  // No column leaves a small remainder, but the least singular value is about 2^−70.
  const size = 70;
  const chain = diags([1, -2], [0, 1], { shape: [size, size] });

  it.each(["apart", "joined"])("take a few factorizations however many they are, when they lie %s", (how) => {
    const copies = 150;
    const n = copies * size;
    const chains = kron(eye(copies), chain);
    // These join the chains at the ends where their null vectors vanish.
    const links = kron(differences(copies, "float64"), eye(size).slice(size - 1));
    const A = vstack([chains, how === "joined" ? links : chains.slice({ stop: 2 })]);

    const factor = qr(A, { ordering: "natural" });
    expect(factor.rank).toBe(n - copies);
    expect(factor.stats.attempts).toBeLessThan(7);

    const b = randomVector(seeded(1), "float64", A.shape[0]);
    expect(normalResidual(A, factor.solve(b), b)).toBeLessThan(1e-15);
  });
});
