import { NonzerosError } from "../errors.js";
import { placeOf } from "./limits.js";

export function formatError(file: string, line: number | undefined, reason: string, cause?: unknown): NonzerosError {
  return new NonzerosError("ERR_FORMAT", `${placeOf(file, line)}: ${reason}`, { file, line, cause });
}
