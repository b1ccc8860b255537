import { csr, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { planProduct } from "../../lib/backend/generated/kernels.js";
import {
  c,
  conj,
  denseFromEntries,
  mapDense,
  multiplyDense,
  plus,
  range,
  times,
  transposeDense,
} from "../support/dense.js";
import { PATTERNS, type Pattern, SCATTERED } from "../support/patterns.js";
import { cooFromEntries, seeded, smallValue, smallValues, vectorOf } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import { bytesOf, DTYPES, expectValues, ITYPES, isComplex, SIGNED_DTYPES, toInput } from "../support/values.js";

function entriesOf(pattern: Pattern, dtype: string) {
  const random = seeded(1);
  return range(pattern.rows).flatMap((i) =>
    pattern.columnsOf(i).map((j) => ({ i, j, value: smallValue(random, dtype) })),
  );
}

/** Checks vectors against the values. One with the very bytes of the last that passed needs no slow comparison. */
function checker(dtype: string, expected: any[]) {
  let passed: Buffer | undefined;
  return (actual: any) => {
    if (!passed?.equals(bytesOf(actual))) expectValues(dtype, actual, expected);
    passed = bytesOf(actual);
  };
}

function expectProducts(dtype: string, pattern: Pattern, entries: any[], symmetry: string) {
  const random = seeded(2);
  const dense = denseFromEntries(pattern.rows, pattern.cols, entries, symmetry);
  const transpose = transposeDense(dense);
  const references = { none: dense, conj: mapDense(dense, conj), T: transpose, H: mapDense(transpose, conj) };
  const matrices = ITYPES.map((itype) =>
    cooFromEntries([pattern.rows, pattern.cols], entries, { dtype, itype, symmetry }).toCSR(),
  );
  const [alpha, beta] = isComplex(dtype) ? [c(2, -1), c(1, 3)] : [c(2), c(3)];
  for (const [proxy, reference] of Object.entries(references)) {
    const [x, start] = [smallValues(random, dtype, reference.cols), smallValues(random, dtype, reference.rows)];
    const [v, first] = [vectorOf(dtype, x), vectorOf(dtype, start)];
    const product = multiplyDense(reference, x);
    const scaled = product.map((value, i) => plus(times(alpha, value), times(beta, start[i])));
    const [expectProduct, expectScaled] = [checker(dtype, product), checker(dtype, scaled)];
    const factors = { alpha: toInput(dtype, alpha), beta: toInput(dtype, beta) };
    forEachSetting(() => {
      for (const A of matrices.map((matrix) => matrix[proxy] ?? matrix)) {
        expectProduct(A.matvec(v));
        expectScaled(A.matvec(v, { out: first.slice(), ...factors }));
      }
    });
  }
}

describe.each(DTYPES)("products in %s, for both itypes and every instruction set and thread count", (dtype) => {
  it.each(Object.entries(PATTERNS))("agree with the dense reference on %s", (_name, pattern) => {
    expectProducts(dtype, pattern, entriesOf(pattern, dtype), "general");
  });

  it.each([
    ["symmetric", "a wide stencil, in several chunks"],
    ["hermitian", "a stencil"],
    ["hermitian", "an unstructured mesh, in several chunks"],
    ["skew-symmetric", "a regular mesh of height 3"],
  ])("agree with the dense reference in %s storage of %s", (symmetry, name) => {
    const lower = entriesOf(PATTERNS[name], dtype).filter(({ i, j }) =>
      symmetry === "skew-symmetric" ? j < i : j <= i,
    );
    const entries = lower.map((entry) => (entry.i === entry.j ? { ...entry, value: c(entry.value.re) } : entry));
    expectProducts(dtype, PATTERNS[name], entries, symmetry);
  });
});

describe("products with columns spread beyond the cache", () => {
  const entries = entriesOf(SCATTERED, "complex128");
  const random = seeded(3);
  const [x, w] = [smallValues(random, "float64", SCATTERED.cols), smallValues(random, "float64", SCATTERED.rows)];
  const [ax, ahw] = [w.map(() => c(0)), x.map(() => c(0))];
  for (const { i, j, value } of entries) {
    ax[i] = plus(ax[i], times(value, x[j]));
    ahw[j] = plus(ahw[j], times(conj(value), w[i]));
  }
  const A = cooFromEntries([SCATTERED.rows, SCATTERED.cols], entries, { dtype: "complex128" }).toCSR();
  const [complexX, complexW] = [vectorOf("complex128", x), vectorOf("complex128", w)];
  const parts = (values: any[], keepsImaginary: boolean) =>
    Float64Array.from(values.flatMap(({ re, im }) => [re + 0, keepsImaginary ? im + 0 : 0]));
  const [complexAhw, realAhw] = [parts(ahw, true), parts(ahw, false)];

  it.each(SIGNED_DTYPES)("agree with sums over the entries in %s", (dtype) => {
    for (const itype of ITYPES) {
      const B = A.astype(dtype, { itype });
      const [v, u] = [vector(dtype, complexX), vector(dtype, complexW)];
      forEachSetting(() => {
        expectValues(
          dtype,
          B.matvec(v),
          ax.map(({ re, im }) => c(re, isComplex(dtype) ? im : 0)),
        );
        const actual = new Float64Array(vector("complex128", B.H.matvec(u)).buffer);
        const expected = isComplex(dtype) ? complexAhw : realAhw;
        expect(actual.findIndex((value, k) => value !== expected[k])).toBe(-1);
      }, [1, 2]);
    }
  });
});

/** The segments of a plan, as native/templates/pattern/plan.h.njk lays them out. */
function segmentsOf(A: any) {
  const plan = planProduct({
    itype: A.itype,
    indptr: A.indptr,
    indices: A.indices,
    rows: A.shape[0],
    cols: A.shape[1],
  }) as Int32Array;
  const segments = [];
  for (let at = plan[2]; at < plan[4 * plan[0] + 2]; at += 4 + plan[at + 3])
    segments.push({ height: plan[at], repeats: plan[at + 1], step: plan[at + 2] });
  return segments;
}

it.each([
  ["a stencil", { height: 1, step: 1 }],
  ["a stencil that steps by two", { height: 1, step: 2 }],
  ["a regular mesh of height 3", { height: 3, step: 3 }],
  ["a regular mesh of height 4", { height: 4, step: 4 }],
  ["an unstructured mesh, in several chunks", { height: 3, repeats: 1 }],
  ["irregular rows, in several chunks", undefined],
])("reaches the path that it is meant to with %s", (name, segment) => {
  const { rows, cols } = PATTERNS[name];
  const segments = segmentsOf(
    cooFromEntries([rows, cols], entriesOf(PATTERNS[name], "float64"), { dtype: "float64" }).toCSR(),
  );
  expect(segments).toEqual(segment ? expect.arrayContaining([expect.objectContaining(segment)]) : []);
});

it("gives the same bits on every run", () => {
  const pattern = PATTERNS["irregular rows, in several chunks"];
  const A = cooFromEntries([pattern.rows, pattern.cols], entriesOf(pattern, "float64"), { dtype: "float64" }).toCSR();
  A.data.set(A.data.map((_: number, k: number) => Math.sin(k)));
  forEachSetting(() => {
    for (const B of [A, A.T]) {
      const x = Float64Array.from(range(B.shape[1]), Math.cos);
      const results = new Set(range(30).map(() => bytesOf(B.matvec(x)).toString("hex")));
      expect(results.size).toBe(1);
    }
  });
});

it("lets a NaN reach only the rows and columns that store an entry against it", () => {
  for (const pattern of Object.values(PATTERNS)) {
    const entries = entriesOf(pattern, "float64");
    const A = cooFromEntries([pattern.rows, pattern.cols], entries, { dtype: "float64" }).toCSR();
    const nanRows = (B: any) => {
      const y = B.matvec(new Float64Array(B.shape[1]).fill(Number.NaN, 20, 21));
      return range(y.length).filter((i) => Number.isNaN(y[i]));
    };
    forEachSetting(() => {
      expect(nanRows(A)).toEqual(entries.filter(({ j }) => j === 20).map(({ i }) => i));
      expect(nanRows(A.T)).toEqual(pattern.columnsOf(20).sort((a, b) => a - b));
    });
  }
});

it("follows values that change after the plan is made", () => {
  const A = csr({ shape: [2, 2], indptr: [0, 1, 2], indices: [0, 1], data: [1, 2] });
  expect([...A.matvec([1, 1])]).toEqual([1, 2]);
  A.data[1] = 7;
  expect([...A.matvec([1, 1])]).toEqual([1, 7]);
});

describe.each(["float32", "float64"] as const)("rows of uneven length in %s", (dtype) => {
  const random = seeded(3);
  it.each<[string, number, (i: number) => number]>([
    ["a mesh", 2 ** 15, () => 8 + random(20)],
    ["one row fewer", 2 ** 15 - 1, () => 8 + random(20)],
    [
      "empty rows and rows of several blocks",
      2 ** 15,
      (i) => (i % 500 === 40 ? 1000 + random(600) : random(4) * random(9)),
    ],
    ["rows that end where blocks do", 2 ** 15, (i) => [24, 8, 0, 32][i % 4]],
    ["rows that are too short", 2 ** 15, () => random(14)],
  ])("give each its own sum, for %s", (_name, rows, lengthOf) => {
    const cols = 7000;
    const [indptr, indices] = [[0], [] as number[]];
    for (let i = 0; i < rows; i++) {
      for (let left = lengthOf(i), j = random(100); left > 0; left--, j += 1 + random(4)) indices.push(j);
      indptr.push(indices.length);
    }
    // An infinity must not reach the rows beside its own.
    const data = indices.map((_, k) => (k % 1001 === 0 ? Infinity : random(9) - 4));
    const x = range(cols).map(() => 1 + random(4));
    const sums = range(rows).map((i) =>
      indices.slice(indptr[i], indptr[i + 1]).reduce((sum, j, k) => sum + data[indptr[i] + k] * x[j], 0),
    );
    const matrices = ITYPES.map((itype) => csr({ shape: [rows, cols], indptr, indices, data, dtype, itype }));
    forEachSetting(() => {
      for (const A of matrices) {
        expect(A.matvec(x).findIndex((value, i) => value !== sums[i])).toBe(-1);
        expect(A.matvec(x, { alpha: 2 }).findIndex((value, i) => value !== 2 * sums[i])).toBe(-1);
      }
    });
  });
});
