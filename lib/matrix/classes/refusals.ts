// What the methods of matrices say to an extra argument. Each is advice for what NumPy or SciPy would take there.
import type { Refusal } from "../../extra-arguments.js";

export const CONVERSION: Refusal = { advice: "it gives a copy; for another dtype or itype, call astype first" };

export const NEW_MATRIX: Refusal = { advice: "it gives a new matrix; for another dtype, call astype first" };

export const NEW_VECTOR: Refusal = { advice: "it gives a new vector; for another dtype, call astype first" };

export const NESTED_ROWS: Refusal = { advice: "it gives the rows; for another order, use toDense({ order })" };

export const EXACT_SYMMETRY: Refusal = {
  advice: 'the symmetry must be exact; { from: "lower" } mirrors one triangle instead',
  numbersMislead: true,
};

export const BY_ROWS: Refusal = { advice: "it goes row by row; for column order, use A.T.reshape([columns, rows]).T" };

export const NORM: Refusal = {
  advice: "for the norm of each column or row, use norm(p, { axis })",
  numbersMislead: true,
};

export const ONE_LINE: Refusal = { advice: "for several lines or part of one, use slice(rows, cols)" };

export const ONE_LIST: Refusal = { advice: "to delete several, pass them in one array", numbersMislead: true };

export const NOT_FORMED: Refusal = { advice: "an operator has no entries; for a matrix's options, call toCSR() first" };

/** `slice(0, 4, 2)` reads as a Python slice. After any other selector, a number can only be a callback's index. */
export function blockRefusal(rows: unknown): Refusal {
  return {
    advice: "they select the rows and the columns, and a range is written { start, stop, step }",
    numbersMislead: typeof rows === "number",
  };
}

/** `sum(0, 1)` asks for two axes, but `sum(1, 1)`, as `Array.from([0, 1], sum)` calls it, asks for only one. */
export function reductionRefusal([axis, next]: IArguments): Refusal {
  return {
    advice: "give one axis, or none for the whole matrix; for another dtype, call astype first",
    numbersMislead: next !== axis,
  };
}
