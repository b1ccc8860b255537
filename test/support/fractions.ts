// Exact linear algebra on whole numbers, as an independent answer where rounding is the question.

/** Bareiss's elimination, in place. Gives the column of each pivot. */
function eliminate(rows: bigint[][], columns: number) {
  const pivots: number[] = [];
  let previous = 1n;
  for (let j = 0; j < columns; j++) {
    const top = pivots.length;
    const found = rows.findIndex((row, i) => i >= top && row[j] !== 0n);
    if (found < 0) continue;
    [rows[top], rows[found]] = [rows[found], rows[top]];

    const pivotRow = rows[top];
    for (const [i, row] of rows.entries())
      if (i !== top) rows[i] = row.map((value, k) => (value * pivotRow[j] - row[j] * pivotRow[k]) / previous);
    previous = pivotRow[j];
    pivots.push(j);
  }
  return pivots;
}

const exact = (rows: number[][]) => rows.map((row) => row.map(BigInt));
const quotient = (a: bigint, b: bigint) => Number((a << 400n) / b) / 2 ** 400;

export const exactRank = (rows: number[][]) => eliminate(exact(rows), rows[0].length).length;

/** A solution of the normal equations, as numerators over one denominator. Dependent columns get zeros. */
function solveNormalEquations(a: bigint[][], right: bigint[]) {
  const n = right.length;
  const gram = right.map((value, j) => [
    ...right.map((_, k) => a.reduce((sum, row) => sum + row[j] * row[k], 0n)),
    value,
  ]);
  const pivots = eliminate(gram, n);

  const numerators = right.map(() => 0n);
  for (const [i, j] of pivots.entries()) numerators[j] = gram[i][n];
  return { numerators, denominator: pivots.length > 0 ? gram[0][pivots[0]] : 1n };
}

export function exactLeastSquares(rows: number[][], b: number[]) {
  const a = exact(rows);
  const right = a[0].map((_, j) => a.reduce((sum, row, i) => sum + row[j] * BigInt(b[i]), 0n));
  const { numerators, denominator } = solveNormalEquations(a, right);
  return numerators.map((value) => quotient(value, denominator));
}

/** The x of least norm with Bᵀ·x = b, which is B·y for Bᵀ·B·y = b. */
export function exactLeastNorm(rows: number[][], b: number[]) {
  const a = exact(rows);
  const { numerators, denominator } = solveNormalEquations(a, b.map(BigInt));
  return a.map((row) =>
    quotient(
      row.reduce((sum, value, j) => sum + value * numerators[j], 0n),
      denominator,
    ),
  );
}
