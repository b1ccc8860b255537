// What the library asks of the process. The code that also runs in a browser reaches Node through lib/host/.
import { createRequire } from "node:module";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../package-root.js";

/** Loads a module on first need, so that importing the library stays quick. List a package in scripts/bundle/tracing.ts too. */
export const requireLazily: NodeJS.Require = createRequire(join(PACKAGE_ROOT, "package.json"));

/** An environment variable; an empty one counts as not set. */
export function environment(name: string): string | undefined {
  return process.env[name] || undefined;
}

/** The system zeroes a larger block anyway, since it comes as fresh pages. */
const LARGEST_REUSED_BYTES = 2 ** 25;

/** Zeroing is done by one thread, and leaves the memory in the wrong core's cache for the threads that fill it. */
export function unzeroedBuffer(bytes: number): ArrayBufferLike {
  return bytes > LARGEST_REUSED_BYTES ? new ArrayBuffer(bytes) : Buffer.allocUnsafeSlow(bytes).buffer;
}

export function fileSystem(): typeof import("node:fs") {
  return requireLazily("node:fs");
}

/** The code of a failed system call, such as "ENOENT". */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** Blocks this thread. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)), 0, 0, milliseconds);
}

export function warn(message: string): void {
  process.emitWarning(message, { code: "NONZEROS_WASM" });
}
