import { NonzerosError } from "../errors.js";
import { formatShape, type Shape } from "../matrix/shape.js";
import type { Symmetry } from "../matrix/symmetry.js";
import { placeOf } from "./limits.js";

export function formatError(file: string, line: number | undefined, reason: string, cause?: unknown): NonzerosError {
  return new NonzerosError("ERR_FORMAT", `${placeOf(file, line)}: ${reason}`, { file, line, cause });
}

export function notSquareError(
  file: string,
  line: number | undefined,
  shape: Shape,
  symmetry: Symmetry,
): NonzerosError {
  return formatError(file, line, `the matrix is ${formatShape(shape)}, but a ${symmetry} one must be square`);
}
