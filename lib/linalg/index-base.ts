// Entries that count from 1, taken as counting from 0, give a matrix with an extra first row and column of zeros.
import { counted } from "../counted.js";
import { formatShape, type Shape, shapeError } from "../matrix/shape.js";

/** Ends a message. The command puts its own flag in its place. */
export const INDEX_BASE_ADVICE =
  "; if the matrix's indices count from 1, subtract 1 from them, or read their file with { indexBase: 1 }";

/** Refuses a right-hand side that is just one entry short, with the likely cause. */
export function checkNotOneShort(where: string, length: number, shape: Shape): void {
  if (length !== shape[0] - 1) return;
  throw shapeError(
    where,
    `b has ${counted(length, "entry")}, but the matrix is ${formatShape(shape)}${INDEX_BASE_ADVICE}`,
  );
}
