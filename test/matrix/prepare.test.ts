import { cg, coo, diags, eye, kron, kronsum, lsqr, vec, vector } from "nonzeros";
import { expect, it } from "vitest";
import { expressionOf } from "../../lib/matrix/classes/linear-operator.js";
import { forMatrices } from "../support/arbitraries.js";
import { adjointDense, multiplyDense, range, transposeDense } from "../support/dense.js";
import { type Random, seeded, smallValues, vectorOf } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import { bytesOf, expectMatrix, expectValues } from "../support/values.js";

it("gives the dense products, in every format, symmetry and dtype", () => {
  forMatrices(({ A, dense, dtype, random }: any) => {
    const P = A.prepare();
    for (const [operator, expected] of [
      [P, dense],
      [P.T, transposeDense(dense)],
      [P.H, adjointDense(dense)],
    ]) {
      const x = smallValues(random, dtype, expected.cols);
      expectValues(dtype, operator.matvec(vectorOf(dtype, x)), multiplyDense(expected, x));
    }
    expectMatrix(P.toCSR(), dense);
  });
});

/** How a prepared matrix, or its transpose, is laid out once it has been used. */
function layoutName(P: any, at: number) {
  const { kind, codes, values } = (expressionOf("P", P) as any).layouts[at];
  if (!values) return kind;
  return codes ? `coded ${kind}` : values.length <= 2 ? `${kind} of one value` : kind;
}

/** Whole numbers, so that every order of summation gives the same bits as the loop over the triplets. */
function expectExactProducts(A: any, layout: string) {
  const { row, col, data } = A.find();
  const P = A.prepare();
  for (const [operator, to, from] of [
    [P, row, col],
    [P.T, col, row],
  ]) {
    const x = new Float64Array(operator.shape[1]).map((_, k) => (k % 7) - 3).fill(Infinity, 77, 78);
    const expected = new Float64Array(operator.shape[0]);
    for (let k = 0; k < data.length; k++) expected[to[k]] += data[k] * x[from[k]];

    const y = operator.matvec(vector(A.dtype, x), { out: vector(A.dtype, expected.length).fill(9 as never) });
    expect(expected.findIndex((value, i) => !Object.is(value, y[i] + 0))).toBe(-1);
  }
  expect([layoutName(P, 0), layoutName(P, 2)]).toEqual([layout, layout]);
}

function sprinkled(shape: number[], entries: number, reach: number, value: (random: Random) => number): any {
  const random = seeded(entries);
  const row = new Int32Array(entries).map(() => random(shape[0]));
  const col = row.map((i) => (i + random(reach)) % shape[1]);
  const A = coo({ shape, row, col, data: new Float64Array(entries) } as any).toCSR();
  for (let k = 0; k < A.nnz; k++) A.data[k] = value(random);
  return A;
}

it.each<any>([
  ["scattered", [70_001, 140_000], 270_000, 140_000, 1000, "tiles"],
  ["scattered, with 256 values", [140_000, 70_001], 270_000, 70_001, 256, "coded tiles"],
  ["scattered, with one value", [90_000, 90_000], 270_000, 90_000, 1, "tiles of one value"],
  ["banded, with 256 values", [50_000, 50_000], 290_000, 300, 256, "coded bundles"],
  ["banded, with one value", [50_000, 50_000], 290_000, 300, 1, "bundles of one value"],
  ["banded, with 257 values", [50_000, 50_000], 290_000, 300, 257, "bundles"],
  ["scattered, but within the cache", [60_000, 60_000], 270_000, 60_000, 1000, "bundles"],
  ["scattered, but small", [140_000, 140_000], 250_000, 140_000, 1, "bundles of one value"],
  ["uneven, but tiny", [2000, 2000], 16_000, 2000, 1000, "rows"],
  ["uneven, with long rows", [1000, 1000], 30_000, 1000, 1000, "rows"],
])("lays out a matrix that is %s", (_, shape, entries, reach, values, layout) => {
  const A = sprinkled(shape, entries, reach, (random) => 2 - random(values));
  expectExactProducts(A, layout);
  if (layout.startsWith("coded")) expectExactProducts(A.astype("float32", { itype: "int64" }).toCSC(), layout);
});

const line = (n: number) => diags([-1, 2, -3], [-1, 0, 1], { shape: [n, n] });

it("bundles rows of every length, and on both sides of the reach of 16 bits", () => {
  const lengths = range(1300).map((i) => (i < 520 ? 123 + ((i % 13) % 7) : i % 4));
  const row = lengths.flatMap((length, i) => range(length).fill(i));
  const col = lengths.flatMap((length, i) =>
    range(length).map((k) => i + (k > 0 && k === length - 1 ? 65_534 + (i % 3) : k)),
  );
  const data = row.map((_, k) => (k % 1000) - 500);
  expectExactProducts(coo({ shape: [67_000, 67_000], row, col, data }).toCSR(), "bundles");
});

it("leaves a stencil with varying values to its plan", () => {
  const A = kronsum(line(90), line(90));
  for (const period of [2, 1000]) expectExactProducts(A.scaleRows(range(8100).map((i) => 1 + (i % period))), "rows");
});

it("bundles a graph whose hubs fill several windows", () => {
  const hubs = sprinkled([9, 8100], 90_000, 8100, (random) => 1 + random(1000)).toLL();
  hubs.resize([8100, 8100]);
  const others = sprinkled([8100, 8100], 30_000, 300, () => 1);
  expectExactProducts(others.add(hubs).add(hubs.T), "bundles");
});

it("tiles a wide, scattered matrix only if it has rows enough", () => {
  for (const [rows, layout] of [
    [4096, "tiles"],
    [4095, "rows"],
  ] as const) {
    const A = sprinkled([rows, 140_000], 270_000, 140_000, (random) => 2 - random(1000));
    expect(layoutName(A.prepare(), 0)).toBe(layout);
  }
});

it("finds the runs of a grid, whatever their lengths, and not where they are too short", () => {
  for (const n of [37, 64, 101]) expectExactProducts(kronsum(line(n), line(90)), "runs");
  expectExactProducts(kronsum(line(70), line(70)).astype("float32").toCSC(), "runs");
  expectExactProducts(eye([300, 500], { k: 260 }), "runs");
  expectExactProducts(kronsum(line(30), line(30)), "rows");
  expectExactProducts(line(200).scaleRows(range(200).map((i) => 1 + (i % 2))), "rows");
});

it("agrees with the plain product for complex values, and gives the same bits on any threads", () => {
  const turn = { re: 0.3, im: -1.1 };
  const scattered = sprinkled([90_000, 90_000], 270_000, 90_000, (random) => random(1e6) / 7);
  const graph = scattered.sign();
  const banded = sprinkled([9000, 9000], 70_000, 200, (random) => random(1e6) / 7);
  for (const A of [
    scattered.scale(turn),
    banded.scale(turn),
    graph.scale(turn).astype("complex64"),
    kron(eye(9), line(500)).scale(turn),
  ]) {
    const x = vec.scale(vector(A.dtype, range(A.shape[0]).map(Math.sin)), turn);
    const expected = [A.matvec(x), A.H.matvec(x)];
    let first: any;
    forEachSetting(() => {
      const P = A.prepare();
      const found = [P.matvec(x), P.H.matvec(x)];
      first ??= found;
      for (const [k, y] of found.entries()) {
        expect(vec.norm(vec.sub(y, expected[k]))).toBeLessThan(
          (A.dtype === "complex64" ? 1e-6 : 1e-15) * Number(vec.norm(y)),
        );
        expect(vec.norm(vec.sub(y, first[k]))).toBe(0);
      }
    }, [1, 5]);
  }
});

it("is a snapshot, which takes wider vectors, alpha and beta, and goes to solvers and workers", () => {
  const A = line(200).add(eye(200), { alpha: 4 });
  const [original, P] = [A.copy(), A.prepare()];
  A.data.fill(0);
  P.toCSR().data.fill(0);

  const x = new Float64Array(200).map((_, k) => k % 5);
  const z = vec.complex(x, x);
  expect([...P.T.matvec(z)]).toEqual([...original.T.matvec(z)]);
  expect(P.matvec(x, { out: x.slice(), alpha: 2, beta: 3 })).toEqual(
    original.matvec(x, { out: x.slice(), alpha: 2, beta: 3 }),
  );

  const y = x.slice();
  expect(bytesOf(P.matvec(y, { out: y }))).toEqual(bytesOf(original.matvec(x)));
});

it("solvers that pack the matrix on their way still solve it", () => {
  const grid = kronsum(line(130), line(130));
  const definite = grid.add(grid.T).add(eye(130 ** 2), { alpha: 9 });
  const tall = sprinkled([100_000, 70_000], 290_000, 70_000, (random) => 1 + random(3)).add(eye([100_000, 70_000]), {
    alpha: 12,
  });

  for (const [solver, A] of [
    [cg, definite],
    [cg, definite.withSymmetry("symmetric")],
    [lsqr, tall],
  ] as any[]) {
    const expected = new Float64Array(A.shape[1]).map((_, k) => Math.cos(k * k));
    const { x, iterations } = solver(A, A.matvec(expected), { rtol: 1e-12 });
    expect([iterations > 20, vec.norm(vec.sub(x, expected), Infinity) < 1e-8]).toEqual([true, true]);
  }
});
