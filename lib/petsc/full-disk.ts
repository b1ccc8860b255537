import { messageOf, NonzerosError } from "../errors.js";
import { codeOf } from "../host/process.js";

const NO_ROOM = ["ENOSPC", "EDQUOT", "EFBIG"];

/** Runs a write to `path`, and names the place if the disk is full. The system's own error for that does not. */
export function writingTo<T>(where: string, path: string, write: () => T): T {
  try {
    return write();
  } catch (cause) {
    if (!NO_ROOM.includes(codeOf(cause) ?? "")) throw cause;
    throw new NonzerosError("ERR_LIMIT", `${where}: the disk has no room for ${path}: ${messageOf(cause)}`, {
      file: path,
      cause,
    });
  }
}
