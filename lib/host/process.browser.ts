// process.ts for a browser, which has no environment and no files.
import { NonzerosError } from "../errors.js";

export function environment(_name: string): undefined {
  return undefined;
}

export function unzeroedBuffer(bytes: number): ArrayBufferLike {
  return new ArrayBuffer(bytes);
}

export function fileSystem(): never {
  throw new NonzerosError(
    "ERR_ARGUMENT",
    "a browser has no paths: read from bytes, such as `await file.arrayBuffer()`, and write with encodeMatrix",
  );
}

export function warn(message: string): void {
  console.warn(message);
}
