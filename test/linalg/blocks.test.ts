// LU of block triangular matrices, by rows and by fronts.
import { coo, dense, diags, fromDense, kron, lu, qr, solve, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { tearingOrder } from "../../lib/backend/generated/kernels.js";
import { checkMatrix } from "../../lib/linalg/checked-matrix.js";
import { eliminateBlocks } from "../../lib/linalg/direct/blocks/eliminate-blocks.js";
import { findBlocks } from "../../lib/linalg/ordering/block-triangular.js";
import { identityOrder, inverseOrder } from "../../lib/linalg/ordering/permutations.js";
import { blockTriangular, irreducible, movedBy, scrambled } from "../support/block-systems.js";
import { c, conj, range } from "../support/dense.js";
import { pick, type Random, seeded } from "../support/random.js";
import {
  adjointOf,
  backwardError,
  dominant,
  epsilonOf,
  forSystems,
  grid,
  matrixOf,
  type Problem,
  randomVector,
  renumbered,
  shuffled,
  sizeOf,
} from "../support/systems.js";
import { expectError, FLOATING_DTYPES } from "../support/values.js";

function expectSolves(factor: any, problem: Problem, random: Random, dtype: string) {
  const adjoint = adjointOf(problem);
  const transpose = { ...adjoint, entries: adjoint.entries.map((entry) => ({ ...entry, value: conj(entry.value) })) };
  const b = randomVector(random, dtype, problem.shape[0]);
  for (const [system, solved] of Object.entries({ A: problem, T: transpose, H: adjoint })) {
    expect(backwardError(solved, factor.solve(b, { system }), b)).toBeLessThan(8 * epsilonOf(dtype));
    expect(backwardError(solved, factor.solve(b, { system, refine: false }), b)).toBeLessThan(200 * epsilonOf(dtype));
  }
}

function expectWholeFactors(factor: any, A: any, problem: Problem) {
  const { L, U, rowOrder, colOrder } = factor.factors();
  const [n] = problem.shape;
  expect([L.triu(1).nnz, U.tril(-1).nnz, Number(L.triu().abs().sum())]).toEqual([0, 0, n]);
  expect(factor.nnz).toBe(L.nnz + U.nnz - n);

  const error = Number(L.matmul(U).sub(A.permute(rowOrder, colOrder)).norm(Infinity));
  expect(error).toBeLessThanOrEqual(100 * epsilonOf(A.dtype) * sizeOf(problem));
}

function expectDeterminant(factor: any, A: any) {
  const [found, expected] = [factor.logDet(), qr(A).logDet()];
  const gap = (a: any, b: any) => Math.hypot((a.re ?? a) - (b.re ?? b), (a.im ?? 0) - (b.im ?? 0));
  expect(gap(found.sign, expected.sign) + gap(found.logAbs, expected.logAbs)).toBeLessThan(1e-2);
}

describe("a shuffled block triangular matrix", () => {
  it("is split into its blocks, and every result is that of the whole matrix", () => {
    forSystems(
      ({ dtype, itype, n, random }) => {
        // A block of 64 rows is the largest that is ordered with sets of bits.
        const sizes = range(n).map(() => pick(random, [1, 1, 1, 2, 3, 5, 9, pick(random, [4, 63, 64, 65])]));
        const problem = scrambled(random, blockTriangular(random, dtype, sizes));
        const A = matrixOf(problem, { dtype, itype });
        const factor = lu(A);

        const expected = { method: "lu", path: "rows", blocks: n, largestBlock: Math.max(...sizes), attempts: 1 };
        expect(factor.stats).toMatchObject(expected);
        expectSolves(factor, problem, random, dtype);
        expectWholeFactors(factor, A, problem);
        expectDeterminant(factor, A);

        const unblocked = lu(A, { ordering: "natural" });
        expect(Math.abs(Math.log2(factor.rcond() / unblocked.rcond()))).toBeLessThan(2);
      },
      3,
      9,
      1,
    );
  });

  it.each(FLOATING_DTYPES)("has some blocks factored by fronts and others by rows, in %s", (dtype) => {
    const random = seeded(3);
    const sizes = [3, 130, 1, 70, 135, 1, 1];
    const problem = scrambled(
      random,
      blockTriangular(random, dtype, sizes, (size) => (size > 100 ? 25 : 1)),
    );
    const A = matrixOf(problem, { dtype });
    const factor = lu(A);

    expect(factor.stats).toMatchObject({ path: "mixed", blocks: 7, largestBlock: 135 });
    expectSolves(factor, problem, random, dtype);
    expectWholeFactors(factor, A, problem);
    expectDeterminant(factor, A);
  });

  it.each([1, 3, 4, 5, 16, 19])("takes %i right-hand sides, on both paths", (count) => {
    const random = seeded(count);
    for (const sizes of [
      [2, 1, 7],
      [1, 130, 2],
    ]) {
      const problem = scrambled(
        random,
        blockTriangular(random, "float64", sizes, (size) => (size > 100 ? 25 : 1)),
      );
      const [n] = problem.shape;
      const data = randomVector(random, "float64", n * count);
      const factor = lu(matrixOf(problem, { dtype: "float64" }));

      for (const [system, refine] of [
        ["A", true],
        ["A", false],
        ["T", true],
        ["T", false],
      ] as const) {
        const X: any = factor.solve(dense({ shape: [n, count], order: "column", data }), { system, refine });
        const solved = system === "A" ? problem : adjointOf(problem);
        for (const j of range(count))
          expect(backwardError(solved, X.data.slice(j * n, (j + 1) * n), data.slice(j * n, (j + 1) * n))).toBeLessThan(
            1e-14,
          );
      }
    }
  });

  it("takes memory that follows its entries", () => {
    const random = seeded(5);
    const problem = scrambled(random, blockTriangular(random, "float64", range(3000).fill(10)));
    const A = matrixOf(problem, { dtype: "float64" });
    const factor = lu(A);
    expect(factor.stats.bytes).toBeLessThan(40 * A.nnz);
    expect(factor.nnz).toBeLessThan(4 * A.nnz);
  });

  it("needs no stack for a chain or a cycle of 300,000 rows", () => {
    const n = 300_000;
    const chain = diags([2, -1], [0, -1], { shape: [n, n] });
    const cycle = chain.add(coo({ shape: [n, n], row: [0], col: [n - 1], data: [-1] }));
    expect([lu(chain).stats.blocks, lu(cycle).stats.blocks]).toEqual([n, 1]);
    expect(solve(cycle, new Float64Array(n).fill(1)).every((x: number) => Math.abs(x - 1) < 1e-14)).toBe(true);
  });
});

describe("the diagonal blocks", () => {
  it("name a singular one in the user's numbering, and have exact factors all the same", () => {
    forSystems(({ dtype, itype, random }) => {
      const regular = blockTriangular(random, dtype, [3, 1, 3, 4]);
      // The third block becomes one of rank 1.
      const isInThird = (k: number) => k >= 4 && k < 7;
      const others = regular.entries.filter(({ i, j }) => !(isInThird(i) && isInThird(j)));
      const ones = range(9).map((k) => ({ i: 4 + (k % 3), j: 4 + Math.floor(k / 3), value: c(2) }));
      const [rows, cols] = [shuffled(random, 11), shuffled(random, 11)];
      const problem = renumbered({ shape: [11, 11], entries: [...others, ...ones] }, rows, cols);
      const A = matrixOf(problem, { dtype, itype });

      const { row, column } = expectError(() => solve(A, range(11)), "ERR_SINGULAR");
      expect([isInThird(rows.indexOf(row)), isInThird(cols.indexOf(column))]).toEqual([true, true]);

      const { L, U, rowOrder, colOrder } = lu(A, { allowSingular: true }).factors();
      const error = Number(L.matmul(U).sub(A.permute(rowOrder, colOrder)).norm(Infinity));
      expect(error).toBeLessThan(100 * epsilonOf(dtype) * sizeOf(problem));
    }, 3);
  });

  it("are judged one by one, so a recurrence of blocks may grow", () => {
    // x[k] = M·x[k − 1], written as B·x[k] = 2·B·x[k − 1].
    const blocks = 400;
    const B = fromDense([
      [3, 1],
      [1, 2],
    ]);
    const A = kron(diags([1, -2], [0, -1], { shape: [blocks, blocks] }), B);
    const x = solve(
      A,
      vector("float64", 2 * blocks)
        .fill(4, 0, 1)
        .fill(3, 1, 2),
    );
    expect(Math.abs(x[2 * blocks - 1] / 2 ** (blocks - 1) - 1)).toBeLessThan(1e-12);
    expect(lu(A).rcond()).toBeLessThan(1e-100);
  });

  it("are scaled by themselves where their neighbours dwarf them", () => {
    const tiny = 2 ** -80;
    const A = fromDense([
      [1, 1, 1, 0, 0, 0],
      [1, 2, 0, 0, 0, 0],
      [0, 0, 3 * tiny, tiny, 1, 0],
      [0, 0, tiny, 2 * tiny, 0, 0],
      [0, 0, 0, 0, 2, 1],
      [0, 0, 0, 0, 1, 1],
    ]);
    const x = lu(A).solve([3, 3, 4 * tiny, 3 * tiny, 0, 0]);
    expect([...x].map((value) => Number(value.toFixed(12)) + 0)).toEqual([1, 1, 1, 1, 0, 0]);
  });
});

describe("L and U of the whole matrix", () => {
  it("have no fill from rows that fix a boundary", () => {
    const side = 30;
    const { shape, entries } = grid([side, side]);
    const isFixed = (k: number) => k < side || k % side === 0;
    const fixed = { shape, entries: entries.filter(({ i, j }) => !isFixed(i) || i === j) };
    const A = matrixOf(fixed, { dtype: "float64" });
    const free = range(side * side).filter((k) => !isFixed(k));

    const inner = A.slice(free, free);
    expect(lu(A).nnz).toBe(lu(inner).nnz + A.nnz - inner.nnz);
    expectWholeFactors(lu(A), A, fixed);
  });

  it("stay sparse for two meshes of which one drives the other", () => {
    const n = 50 * 50;
    const { entries } = grid([50, 50]);
    const coupling = range(n).map((i) => ({ i, j: n + i, value: c(1) }));
    const problem = { shape: [2 * n, 2 * n], entries: [...entries, ...movedBy(entries, n), ...coupling] };
    const A = matrixOf(problem, { dtype: "float64" });
    const factor = lu(A);

    expect(factor.stats.blocks).toBe(2);
    expect(factor.nnz).toBeLessThanOrEqual(lu(A.add(A.T)).nnz);
    expectWholeFactors(factor, A, problem);
  });
});

it.each([1, 100, 1e8, 1e12])("has the pivots of its blocks in U, with a coupling of %d", (weight) => {
  const mesh = matrixOf(grid([30, 30]), { dtype: "float64" });
  const A = kron(diags([1], [0], { shape: [6, 6] }), mesh).add(diags([weight], [-900], { shape: [5400, 5400] }));
  const logOfPivots = [...lu(A).factors().U.diagonal()].reduce((sum, pivot) => sum + Math.log(Math.abs(pivot)), 0);
  expect(Math.abs(logOfPivots - 6 * qr(mesh).logDet().logAbs)).toBeLessThan(1e-6);
});

describe("one large block", () => {
  it("does not keep the fill that pivoting by rows gives a bordered band", () => {
    const random = seeded(2);
    const n = 6000;
    const places = range(n).flatMap((i) => [
      [i, i],
      [i, Math.max(i - 1, 0)],
      [Math.max(i - 1, 0), i],
      [i, 0],
      [0, i],
    ]);
    const entries = places.map(([i, j]) => ({ i, j, value: c(random(2001) - 1000) }));
    const A = matrixOf({ shape: [n, n], entries }, { dtype: "float64" });
    const factor = lu(A);
    expect(factor.stats.bytes).toBeLessThan(200 * A.nnz);
    const b = randomVector(random, "float64", n);
    expect(backwardError({ shape: [n, n], entries }, factor.solve(b), b)).toBeLessThan(1e-15);
  });

  it("goes by rows while it is sparse, and by fronts once it is not", () => {
    const pathOf = (side: number) => lu(matrixOf(grid([side, side]), { dtype: "float64" })).stats.path;
    expect([20, 100].map(pathOf)).toEqual(["rows", "fronts"]);
  });

  it("goes by rows if it is very unsymmetric, and fronts would fill it in", () => {
    const random = seeded(8);
    const n = 6000;
    // Upper triangular, but for one cycle through all of it.
    const above = range(2 * n).map((k) => ({ i: k >> 1, j: (k >> 1) + random(n - (k >> 1)), value: c(1) }));
    const problem = dominant([n, n], [...irreducible(random, "float64", n, 0), ...above]);
    const A = matrixOf(problem, { dtype: "float64" });
    const factor = lu(A);

    expect(factor.stats).toMatchObject({ path: "rows", blocks: 1 });
    expect(factor.stats.bytes).toBeLessThan(lu(A, { ordering: factor.factors().colOrder }).stats.bytes / 4);
    expectSolves(factor, problem, random, "float64");
  });

  it.each([1, 4])("finds a triangle with %i feedback cycles in any numbering", (cycles) => {
    const random = seeded(cycles);
    const n = 3000;
    const above = range(3 * n)
      .map((k) => k % n)
      .map((i) => ({ i, j: i + random(n - i), value: c(1) }));
    const feedback = range(cycles - 1).map(() => ({ i: n / 2 + random(n / 2), j: random(n / 2), value: c(1) }));
    const entries = [...irreducible(random, "float64", n, 0), ...above, ...feedback];
    const problem = scrambled(random, dominant([n, n], entries));
    const A = matrixOf(problem, { dtype: "float64" });
    const factor = lu(A);

    expect(factor.stats).toMatchObject({ path: "rows", ordering: "tearing", blocks: 1 });
    expect(factor.stats.bytes).toBeLessThan(5 * A.byteLength);
    expectSolves(factor, problem, random, "float64");
  });

  it("gives up the tearing order at its limits, and else gives a permutation", () => {
    const { a } = checkMatrix("lu", matrixOf(grid([12, 12]), { dtype: "float64" }));
    const order = new Int32Array(a.rows);
    const edges = a.indices.length - a.rows;

    expect(tearingOrder(a, 100, 1e5, order)).toBe(0);
    for (const mostEdges of [0, edges - 1]) expect(tearingOrder(a, Infinity, mostEdges, order)).toBe(0);
    expect(tearingOrder(a, Infinity, 1e5, order)).toBe(1);
    expect(order.toSorted()).toEqual(identityOrder(a.rows));
  });

  it("goes by fronts after all if it passes the budget that its analysis set", () => {
    const problem = grid([100, 100]);
    const { a } = checkMatrix("lu", matrixOf(problem, { dtype: "float64" }));
    // The whole mesh as one block by rows, in its own order, with no work foreseen.
    const order = identityOrder(a.rows);
    const large = [{ block: 0, order, method: "natural" as const, entries: 0, work: 0 }];
    const form = findBlocks(a, order);
    const analysis = { ...form, where: "lu", pattern: a, rowOf: order, large, entries: 0, work: 0 };

    const factors: any = eliminateBlocks({ a }, analysis, "loose");
    expect(factors.storage().frontalBlocks).toBe(1);
    const b = randomVector(seeded(1), "float64", a.rows);
    const solved = factors.solve(
      Float64Array.from(factors.rowOrder, (i: number) => b[i]),
      1,
      false,
    );
    const x = Array.from(inverseOrder(factors.colOrder), (place) => solved[place]);
    expect(backwardError(problem, x, b)).toBeLessThan(1e-14);
  });
});
