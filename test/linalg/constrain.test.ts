import { cg, cholesky, constrain, diags, eye, fromDense, kron, kronsum, solve, vec } from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices, randomMatrix } from "../support/arbitraries.js";
import {
  addDense,
  c,
  type Dense,
  mapDense,
  multiplyDense,
  neg,
  plus,
  range,
  tabulate,
  times,
  ZERO,
} from "../support/dense.js";
import { smallValues, vectorOf } from "../support/random.js";
import { expectError, expectMatrix, expectValues, fromScalar, near, SIGNED_DTYPES } from "../support/values.js";

const chain = (n: number) => diags([-1, 2, -1], [-1, 0, 1], { shape: [n, n] });

describe("constrain", () => {
  it("moves the known unknowns to the right, and keeps the pattern and the symmetry", () => {
    forMatrices(({ A, dense, dtype, rows: n, cols, random }) => {
      if (n !== cols) return void expectError(() => constrain(A, [], [], []), "ERR_SHAPE", "must be square");
      const fixed = range(n)
        .filter(() => random(3) === 0)
        .reverse();
      const [b, values] = [n, fixed.length].map((length) => smallValues(random, dtype, length));
      const made: any = constrain(A, vectorOf(dtype, b), fixed, vectorOf(dtype, values));

      const weight = (i: number) => fromScalar(made.A.dtype, made.A.get(i, i));
      for (const i of fixed) expect(Math.log2(Math.abs(weight(i).re)) % 1).toBe(0);
      const isFree = (i: number) => !fixed.includes(i);
      const expected = mapDense(dense, (value, i, j) => (isFree(i) && isFree(j) ? value : i === j ? weight(i) : ZERO));
      expectMatrix(made.A, expected);

      const known = range(n).map((i) => values[fixed.indexOf(i)] ?? ZERO);
      const moved = multiplyDense(dense, known);
      const side = range(n).map((i) => (isFree(i) ? plus(b[i], neg(moved[i])) : times(weight(i), known[i])));
      expectValues(made.A.dtype, made.b, side);

      const places = (M: any) => [...M.entries()].map(([i, j]) => `${i},${j}`);
      expect(new Set(places(made.A))).toEqual(new Set([...places(A), ...fixed.map((i) => `${i},${i}`)]));
      expect(made.A.symmetry).toBe(A.symmetry === "skew-symmetric" ? "general" : A.symmetry);
      expectMatrix(A, dense);
    }, SIGNED_DTYPES);
  });

  it("gives a system that update can follow, and that cg solves at any scale", () => {
    const line = range(9).map((i) => 1 + i / 4);
    const first = constrain(chain(9), new Float64Array(9), [0, 8], [1, 3]);
    const factor = cholesky(first.A);
    expect([...factor.solve(first.b)]).toEqual(near(line));

    const next = constrain(chain(9).scale(1.5), new Float64Array(9), [0, 8, 0], [1, 3, 1]);
    expect([...factor.update(next.A).solve(next.b)]).toEqual(near(line));
    expect(factor.stats.keptPivots).toBe(true);

    const stiff = constrain(chain(9).scale(2e11), new Float64Array(9), [0, 8], [1, 3]);
    expect(vec.norm(vec.sub(cg(stiff.A, stiff.b, { rtol: 1e-10 }).x, line))).toBeLessThan(1e-8);
  });

  it("takes a mask, one value and complex values, and wipes what the fixed rows held", () => {
    const A = fromDense([
      [Number.NaN, Infinity],
      [1, 2],
    ]);
    const made = constrain(A, [Number.NaN, 4], [true, false], c(0, 2));
    expect([...solve(made.A, made.b)]).toEqual([c(0, 2), c(2, -1)]);
  });

  it("refuses conditions that do not fit", () => {
    expectError(() => constrain(chain(3), [0, 0, 0], [1, 1], [4, 5]), "ERR_ARGUMENT", "unknown 1 is given two values");
    expectError(() => constrain(chain(3), [0, 0, 0], [1], [4, 5]), "ERR_SHAPE", "values has 2 entries");
    expectError(() => constrain(chain(3), [0, 0, 0], [3], 1), "ERR_INDEX");
    expectError(() => constrain(chain(3), [0, 0], [1], 1), "ERR_SHAPE", "b has 2 entries");
  });
});

it("makes Kronecker sums, and the products of lists", () => {
  const product = (a: Dense, b: Dense) =>
    tabulate(a.rows * b.rows, a.cols * b.cols, (i, j) =>
      times(a.at[Math.floor(i / b.rows)][Math.floor(j / b.cols)], b.at[i % b.rows][j % b.cols]),
    );
  const identity = (n: number) => tabulate(n, n, (i, j) => c(Number(i === j)));

  forMatrices(
    ({ A, dense: a, dtype, rows, cols, random }) => {
      const n = random(3);
      const { A: B, dense: b } = randomMatrix(random, dtype, n, n);
      expectMatrix(kron([B, A, B]), product(product(b, a), b));
      if (rows === cols) expectMatrix(kronsum(A, B), addDense(product(identity(n), a), product(b, identity(rows))));
      else expectError(() => kronsum(A, B), "ERR_SHAPE", "must be square");
    },
    ["int32", "float64", "complex64"],
  );

  const one = eye(2);
  kron([one]).data.fill(5);
  expect(one.trace()).toBe(2);
  expectError(() => kron([]), "ERR_ARGUMENT", "not empty");
});
