import { cg, coo, info, jacobi, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, denseFromEntries, multiplyDense, range } from "../support/dense.js";
import { cooFromEntries, seeded, smallValues, vectorOf } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import { expectError, FLOATING_DTYPES, fromVector, ITYPES, isComplex } from "../support/values.js";

/** Hermitian and diagonally dominant, with a diagonal that varies enough for Jacobi to matter. */
function system(dtype: string, n: number, itype = "int32") {
  const entries = range(n).flatMap((i) => [
    { i, j: i, value: c(4 + 3 * (i % 20)) },
    ...(i > 0 ? [{ i, j: i - 1, value: c(-1, isComplex(dtype) ? 1 : 0) }] : []),
  ]);
  const solution = smallValues(seeded(n), dtype, n);
  const b = multiplyDense(denseFromEntries(n, n, entries, "hermitian"), solution);
  return {
    A: cooFromEntries([n, n], entries, { dtype, itype, symmetry: "hermitian" }).toCSR(),
    b: vectorOf(dtype, b),
    solution,
  };
}

function fromRows(rows: number[][], dtype: any = "float64"): any {
  const entries = rows.flatMap((row, i) => row.map((value, j) => ({ i, j, value: c(value) })));
  return cooFromEntries([rows.length, rows[0].length], entries, { dtype });
}

const largestError = (dtype: string, x: any, solution: any[], scale = 1) =>
  Math.max(
    ...fromVector(dtype, x).map(({ re, im }, i) =>
      Math.hypot(re / scale - solution[i].re, im / scale - solution[i].im),
    ),
  );

it.each(FLOATING_DTYPES)("solves in %s, with and without preconditioners", (dtype) => {
  const tolerance = dtype === "float32" || dtype === "complex64" ? 1e-5 : 1e-8;
  for (const itype of ITYPES) {
    const { A, b, solution } = system(dtype, 60, itype);
    const inverse = cooFromEntries(
      [60, 60],
      range(60).map((i) => ({ i, j: i, value: c(1 / (4 + 3 * (i % 20))) })),
      { dtype },
    );
    const [plain, diagonal, matrix] = [undefined, jacobi(A), inverse].map((preconditioner) =>
      cg(A, b, { preconditioner }),
    );
    for (const result of [plain, diagonal, matrix]) {
      expect(result).toMatchObject({ converged: true, reason: "converged" });
      expect(result.residual).toBeLessThanOrEqual(tolerance);
      expect(largestError(dtype, result.x, solution)).toBeLessThan(300 * tolerance);
    }
    expect(Math.max(diagonal.iterations, matrix.iterations)).toBeLessThan(plain.iterations / 2);
  }
});

it("solves a long system on every setting", () => {
  const n = 50_000;
  const A = coo({
    shape: [n, n],
    row: [...range(n), ...range(n).slice(1)],
    col: [...range(n), ...range(n - 1)],
    data: [...range(n).map((i) => 3 + (i % 5)), ...range(n - 1).fill(-1)],
    symmetry: "symmetric",
  }).toCSR();
  const b = range(n).map((i) => 1 + (i % 5) + (i === 0 || i === n - 1 ? 1 : 0));
  forEachSetting(() => {
    const { x } = cg(A, b, { preconditioner: jacobi(A), rtol: 1e-12 });
    expect(x.every((value) => Math.abs(value - 1) < 1e-9)).toBe(true);
  });
});

it.skipIf(info().longDoubleBits === 53)("reaches a residual in float128 that float64 cannot", () => {
  const b = range(60).map((i) => 1 / (i + 3));
  expect(cg(system("float128", 60).A, b, { rtol: 1e-18 }).converged).toBe(true);
  expect(cg(system("float64", 60).A, b, { rtol: 1e-18 })).toMatchObject({ converged: false, reason: "stagnated" });
});

it("solves integer matrices in float64, and real ones with a complex b", () => {
  const A = fromRows(
    [
      [2, 0],
      [0, 4],
    ],
    "int32",
  );
  expect(cg(A, Int32Array.of(1, 1), { preconditioner: jacobi(A) }).x).toEqual(Float64Array.of(0.5, 0.25));
  expect([...cg(A, [{ re: 0, im: 2 }, 0]).x]).toEqual([
    { re: 0, im: 1 },
    { re: 0, im: 0 },
  ]);
});

it.each([
  ["float64", [1000, 0], [-1000, 0], [0, 1000], [0, -1000], [1000, 1000], [-1000, -1000], [-500, 500]],
  ["float32", [110, 0], [-110, 0], [0, 110], [0, -110], [110, 110], [-110, -110]],
] as any[])("only scales the answer when %s operands are scaled by powers of two", (dtype, ...exponents) => {
  const { A, b } = system(dtype, 30);
  for (const usesJacobi of [false, true]) {
    const solveWith = (B: any, v: any) => cg(B, v, { preconditioner: usesJacobi ? jacobi(B) : undefined });
    const unscaled = solveWith(A, b);
    for (const [ofA, ofB] of exponents) {
      const B = A.toCSR();
      B.data.set(A.data.map((value: number) => value * 2 ** ofA));
      const result = solveWith(
        B,
        b.map((value: number) => value * 2 ** ofB),
      );
      expect([result.converged, result.iterations]).toEqual([true, unscaled.iterations]);
      expect(largestError(dtype, result.x, fromVector(dtype, unscaled.x), 2 ** (ofB - ofA))).toBeLessThan(1e-9);
    }
  }
});

describe("what it reports", () => {
  const { A, b, solution } = system("float64", 40);

  it("is converged at once for b = 0 or an exact x0", () => {
    expect(cg(A, new Float64Array(40), { x0: b })).toEqual({
      x: new Float64Array(40),
      converged: true,
      reason: "converged",
      iterations: 0,
      residual: 0,
    });
    expect(cg(A, b, { x0: vectorOf("float64", solution) })).toMatchObject({
      converged: true,
      iterations: 0,
      residual: 0,
    });
    expect(cg(coo({ shape: [0, 0], row: [], col: [], data: [] }), []).converged).toBe(true);
  });

  it("is the residual of the x that it returns", () => {
    const seen: number[] = [];
    const { x, residual, ...rest } = cg(A, b, {
      maxIterations: 3,
      onIteration: ({ iteration }) => seen.push(iteration),
    });
    expect([rest, seen]).toEqual([{ converged: false, reason: "max-iterations", iterations: 3 }, [1, 2, 3]]);
    const r = A.matvec(x).map((value: number, i: number) => b[i] - value);
    expect(residual).toBeCloseTo(Math.hypot(...r) / Math.hypot(...b), 14);
  });

  it("honours atol", () => {
    const { converged, residual } = cg(A, b, { rtol: 0, atol: 1 });
    expect(converged).toBe(true);
    expect(residual * Math.hypot(...b)).toBeLessThanOrEqual(1);
    expect(residual * Math.hypot(...b)).toBeGreaterThan(0.05);
  });

  it("never claims a convergence that it does not have", () => {
    expect(
      cg(
        fromRows([
          [0, 1],
          [1, 0],
        ]),
        [1, 0],
      ),
    ).toMatchObject({ converged: false, reason: "breakdown", residual: 1 });
    expect(
      cg(
        fromRows([
          [1, 2],
          [2, 4],
        ]),
        [1, 0],
      ).converged,
    ).toBe(false);
    expect(cg(fromRows([[2 ** -1000]]), [2 ** 1000]).converged).toBe(false);
  });
});

it("refuses bad input by name", () => {
  const A = fromRows([
    [2, 1],
    [1, 2],
  ]);
  expectError(() => cg(A, [1]), "ERR_SHAPE", "cg: b has 1 entry, but the matrix is 2 × 2");
  expectError(() => cg(fromRows([[1, 2]]), [1]), "ERR_SHAPE", "must be square");
  expectError(() => cg([[1]] as any, [1]), "ERR_TYPE", "A is an array of 1");
  expectError(() => cg(A, [1, Infinity]), "ERR_ARGUMENT", "b[1] is Infinity");
  expectError(
    () =>
      cg(
        fromRows([
          [1, Number.NaN],
          [0, 1],
        ]).T,
        [1, 1],
      ),
    "ERR_ARGUMENT",
    "A(1, 0) is NaN",
  );
  expectError(() => cg(A, [1, 1], { rtol: -1 }), "ERR_ARGUMENT", "rtol is -1");
  expectError(() => cg(A, [1, 1], { tol: 1 } as any), "ERR_ARGUMENT", 'unknown option "tol"');
  expectError(() => cg(A, [1, 1], { preconditioner: fromRows([[1]]) }), "ERR_SHAPE", "the preconditioner is 1 × 1");
  expectError(
    () => cg(A, [1, 1], { preconditioner: A.astype("complex64") }),
    "ERR_TYPE",
    "the preconditioner is complex",
  );
  expectError(
    () =>
      jacobi(
        fromRows([
          [1, 1],
          [1, 0],
        ]),
      ),
    "ERR_SINGULAR",
    "row 1 is 0",
  );
});

it("jacobi is the inverse of the diagonal", () => {
  const A = coo({ shape: [2, 2], row: [0, 1, 1], col: [0, 0, 1], data: [{ re: 0, im: 2 }, 5, 4] });
  expect(fromVector("complex128", jacobi(A.H).matvec(vector("float64", [1, 1])))).toEqual([c(0, 0.5), c(0.25)]);
});
