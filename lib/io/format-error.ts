import { NonzerosError } from "../errors.js";
import { formatShape, type Shape } from "../matrix/shape.js";
import type { Symmetry } from "../matrix/symmetry.js";
import { placeOf } from "./limits.js";
import type { Layout } from "./options.js";

export function formatError(file: string, line: number | undefined, reason: string, cause?: unknown): NonzerosError {
  return new NonzerosError("ERR_FORMAT", `${placeOf(file, line)}: ${reason}`, { file, line, cause });
}

/** For a file that records its layout, and a caller who asks for the other one. */
export function layoutError(file: string, recorded: Layout, asked: Layout): NonzerosError {
  const holds = recorded === "array" ? "a grid of values" : "entries";
  return formatError(file, undefined, `it says that it holds ${holds}, so { layout: "${asked}" } does not apply`);
}

export function notSquareError(
  file: string,
  line: number | undefined,
  shape: Shape,
  symmetry: Symmetry,
): NonzerosError {
  return formatError(file, line, `the matrix is ${formatShape(shape)}, but a ${symmetry} one must be square`);
}

/** For a reader that goes through a file twice, and finds other lines the second time. */
export function changedError(file: string): NonzerosError {
  return formatError(file, undefined, "the file changed while it was being read");
}
