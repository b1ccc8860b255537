// Threads share the searches of a large matrix, and must still name its first fault.
import { amg, cholesky, solve } from "nonzeros";
import { expect, it } from "vitest";
import { largestExponent } from "../../lib/backend/generated/kernels.js";
import { chain } from "../support/grids.js";
import { forEachSetting } from "../support/settings.js";
import { expectError } from "../support/values.js";

const N = 60_000;

/** Entry `place` of each of these rows is changed. Place 1 is on the diagonal. */
function spoiled(rows: number[], place: number, value: number) {
  const A = chain(N, 3).toCSR();
  for (const row of rows) A.data[A.indptr[row] + place] = value;
  return A;
}

it.each([[[14_999, 30_001, N - 2]], [[N - 2]]])("names the first of the faults in rows %j", (rows) => {
  const [first] = rows;
  forEachSetting(() => {
    expectError(() => cholesky(spoiled(rows, 2, -0.5)), "ERR_ARGUMENT", `A(${first}, ${first + 1}) is -0.5`);
    expectError(() => amg(spoiled(rows, 1, 0)), "ERR_SINGULAR", `row ${first} `);
    expectError(() => solve(spoiled(rows, 1, Number.NaN), new Float64Array(N)), "ERR_ARGUMENT", `(${first}, ${first})`);
  }, [1, 5]);
});

it("finds the largest exponent in any part of a long vector", () => {
  forEachSetting(() => {
    for (const place of [0, N / 2, N - 1]) {
      const x = new Float64Array(N).fill(2 ** -30, N / 3).fill(-(2 ** -20), place, place + 1);
      expect(largestExponent("float64", N, x)).toEqual({ exponent: -19, firstNonfinite: -1 });
    }
    expect(largestExponent("float64", N, new Float64Array(N)).exponent).toBe(-Infinity);
  }, [1, 5]);
});
