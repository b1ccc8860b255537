// QR where the rows differ greatly in scale.
import { fromDense, qr, solve } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, range } from "../support/dense.js";
import { exactLeastNorm, exactLeastSquares, exactRank } from "../support/fractions.js";
import { pick, type Random } from "../support/random.js";
import { forSystems, grid, matrixOf, shuffled } from "../support/systems.js";
import { fromVector, isComplex, near } from "../support/values.js";

const dot = (a: number[], b: number[]) => a.reduce((sum, value, k) => sum + value * b[k], 0);
const largest = (values: number[]) => Math.max(...values.map(Math.abs));

function smallRows(random: Random, rows: number, cols: number) {
  const filled = pick(random, [3, 6, 10]);
  return range(rows).map(() => range(cols).map(() => (random(10) < filled ? random(7) - 3 : 0)));
}

/** Powers of two: a few heavy rows, a few light ones, or a different weight for each. */
function weightsFor(random: Random, rows: number, epsilon: number) {
  const reach = epsilon > 1e-10 ? 30 : 70;
  const exponent = pick(random, [
    () => reach * Number(random(4) === 0),
    () => reach * Number(random(4) > 0),
    () => random(reach),
  ]);
  return range(rows).map(() => 2 ** exponent());
}

/** In a complex dtype the matrix is i times the rows, so its solutions are −i times theirs. */
function matrixFrom(rows: number[][], dtype: any, itype: any): any {
  const values = isComplex(dtype) ? rows.map((row) => row.map((value) => c(0, value))) : rows;
  return fromDense(values as any, { dtype, itype });
}
const solutionFrom = (dtype: string, x: any) => fromVector(dtype, x).map(({ re, im }) => (isComplex(dtype) ? -im : re));

describe("qr with rows of unequal scale", () => {
  it("keeps the light rows of a tall matrix, in any order", () => {
    const rows = [
      [1e14, 1e14, 3e14],
      [1, 0, 1],
      [0, 1, 2],
    ];
    for (const turn of range(3)) {
      const turned = range(3).map((i) => rows[(i + turn) % 3]);
      const A = fromDense(turned.map((row) => row.slice(0, 2)));
      expect([
        qr(A).rank,
        ...solve(
          A,
          turned.map((row) => row[2]),
        ),
      ]).toEqual([2, ...near([1, 2])]);
    }
  });

  it("keeps the short columns of a wide matrix", () => {
    const x = solve(
      fromDense([
        [1e14, 1, 0],
        [1e14, 0, 1],
      ]),
      [1, 3],
    );
    expect([x[0] * 1e14, x[1], x[2]]).toEqual(near([2, -1, 1]));
  });

  it.each([
    [
      "a heavy row has a small entry",
      [
        [1, 2 ** 60, 2 ** 60, 2 ** 60],
        [1, 1, 0, 5],
        [1, 0, 1, -2],
        [0, 1, 1, 7],
        [2, 1, 3, 1],
      ],
    ],
    [
      "heavy rows repeat and disagree",
      [
        [3 * 2 ** 60, 2 ** 60, 2 ** 60],
        [9 * 2 ** 60, 3 * 2 ** 60, 0],
        [1, 0, 1],
        [0, 1, 2],
      ],
    ],
    [
      "the heavy rows have a column to themselves",
      [
        [1, 1, 3],
        [2 ** 60, 0, 2 ** 60],
        [2 ** 60, 0, 2 ** 61],
        [0, 1, 2],
      ],
    ],
  ])("has the exact least-squares solution where %s", (_name, rows) => {
    const [a, b] = [rows.map((row) => row.slice(0, -1)), rows.map((row) => row.at(-1) as number)];
    for (const ordering of ["auto", "natural"] as const)
      expect([...solve(fromDense(a), b, { ordering })]).toEqual(near(exactLeastSquares(a, b), 10));
  });

  it("has the exact rank, whatever the shape and the scale of its rows or its columns", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const [m, inner] = [1 + random(12), 1 + random(n)];
        const [left, right] = [smallRows(random, m, inner), smallRows(random, n, inner)];
        const rows = left.map((u) => right.map((v) => dot(u, v)));
        const rank = exactRank(rows);

        const weights = weightsFor(random, m, epsilon);
        const A = matrixFrom(
          rows.map((row, i) => row.map((value) => value * weights[i])),
          dtype,
          itype,
        );
        expect([qr(A).rank, qr(A.T).rank]).toEqual([rank, rank]);
      },
      20,
      7,
      1,
    );
  });

  it("has the exact rank where light rows share a column", () => {
    expect(
      qr(
        fromDense([
          [1, 1, 0],
          [1e-20, 0, 1],
          [0, 1e-20, 1],
          [0, 0, 1],
        ]).scaleCols([1, 1, 1e-20]),
      ).rank,
    ).toBe(3);
  });

  it("keeps the weights in a least-squares problem, and in one of least norm", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const m = n + 1 + random(2 * n);
        const plain = smallRows(random, m, n);
        for (const [j, i] of shuffled(random, m).slice(0, n).entries()) plain[i][j] += 7;
        const weights = weightsFor(random, m, epsilon);
        const rows = plain.map((row, i) => row.map((value) => value * weights[i]));
        const A = matrixFrom(rows, dtype, itype);
        const accuracy = Math.max(epsilon, 2 ** -52) ** 0.45;

        const b = weights.map((weight) => weight * (random(9) - 4));
        const expected = exactLeastSquares(rows, b);
        const x = solutionFrom(dtype, solve(A, b));
        expect(largest(x.map((value, j) => value - expected[j]))).toBeLessThan(accuracy * (1 + largest(expected)));

        const given = range(n).map(() => 1 + random(5));
        const least = exactLeastNorm(rows, given);
        const y = solutionFrom(dtype, solve(A.T, given));
        expect(largest(y.map((value, i) => value - least[i]))).toBeLessThan(accuracy * largest(least));
      },
      20,
      20,
      1,
    );
  });

  it("holds penalty constraints on a mesh, whose fronts are many", () => {
    const smoothing = grid([40, 40]).entries;
    // Each heavy row ties two neighbours together.
    const ties = range(300).flatMap((k) =>
      [0, 1].map((side) => ({ i: 1600 + k, j: 5 * k + side, value: c(side ? -1e20 : 1e20) })),
    );
    const A = matrixOf({ shape: [1900, 1600], entries: [...smoothing, ...ties] }, { dtype: "float64" });
    const b = range(1900).map((i) => (i < 1600 ? Math.sin(i) : 0));
    const factorization = qr(A);
    const x = factorization.solve(b);
    expect(factorization.rank).toBe(1600);

    // At the constrained minimum, tied unknowns are equal, and the light rows' gradient sums to zero over each group.
    const light = A.slice({ stop: 1600 });
    const gradient = [...light.T.matvec(light.matvec(x).map((value: number, i: number) => value - b[i]))];
    for (const k of range(300)) {
      expect(x[5 * k] - x[5 * k + 1]).toBeCloseTo(0, 13);
      gradient.splice(5 * k, 2, gradient[5 * k] + gradient[5 * k + 1], 0);
    }
    expect(largest(gradient)).toBeLessThan(1e-11);
  });

  it("shows an R that has the light rows", () => {
    const { R } = qr(
      fromDense([
        [1, 0],
        [1e20, 1e20],
        [0, 1],
      ]),
    ).factors();
    expect([R.get(0, 0) / 1e20, R.get(0, 1) / 1e20, R.get(1, 1)]).toEqual(near([1, 1, Math.SQRT2]));
  });
});
