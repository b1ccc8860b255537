// The signal and the progress of a long task.
import { argumentError, checkFunction } from "../arguments.js";
import type { Phase } from "../backend/control.js";
import type { WebAbortSignal } from "../web-types.js";

/** How far the current step of a phase has come. A phase may have several steps, and `total` is 0 if it is not known. */
export interface Progress {
  readonly phase: Phase;
  readonly done: number;
  readonly total: number;
}

/** What every function of `nonzeros/promises` takes among its options. */
export interface TaskOptions {
  /** Stops the work, and rejects with an `AbortError`. */
  readonly signal?: WebAbortSignal;
  /** Called on this thread, at most twenty times a second, and once more at the end. */
  readonly onProgress?: (progress: Progress) => void;
}

export function abortErrorOf({ reason }: { readonly reason?: unknown }): Error {
  return Object.assign(new Error("The operation was aborted", { cause: reason }), {
    name: "AbortError",
    code: "ABORT_ERR",
  });
}

export function checkNotAborted(signal: WebAbortSignal | undefined): void {
  if (signal?.aborted) throw abortErrorOf(signal);
}

export function checkTaskOptions(where: string, { signal, onProgress }: TaskOptions): void {
  if (signal !== undefined && (typeof signal?.aborted !== "boolean" || typeof signal.addEventListener !== "function"))
    throw argumentError(`${where}: signal`, signal, "an AbortSignal");
  if (onProgress !== undefined) checkFunction(`${where}: onProgress`, onProgress);
}
