// The control block, through which another thread cancels long work and watches it: [cancel, done, total, phase].
import { CANCEL, DONE, PHASE, TOTAL } from "./generated/shared.js";

export const PHASES = [
  "preparing",
  "reading",
  "writing",
  "multiplying",
  "ordering",
  "factoring",
  "solving",
  "iterating",
] as const;

/** What a long operation is doing. */
export type Phase = (typeof PHASES)[number];

let current: Int32Array | null = null;

export function createControl(): Int32Array {
  return new Int32Array(new SharedArrayBuffer((PHASE + 1) * Int32Array.BYTES_PER_ELEMENT));
}

export function currentControl(): Int32Array | null {
  return current;
}

/** Gives the block to every long kernel that `run` calls. */
export function withControl<T>(control: Int32Array, run: () => T): T {
  const outer = current;
  current = control;
  try {
    return run();
  } finally {
    current = outer;
  }
}

export function abortError(): Error {
  return new DOMException("The operation was aborted", "AbortError");
}

/** For a long TypeScript loop over short kernels: reports its progress, and throws if it has been cancelled. */
export function checkpoint(done: number, total: number): void {
  if (!current) return;
  if (Atomics.load(current, CANCEL)) throw abortError();
  const unit = Math.max(1, Math.ceil(total / 2 ** 30));
  Atomics.store(current, DONE, done / unit);
  Atomics.store(current, TOTAL, total / unit);
}

/** Also throws if the work has been cancelled. */
export function enterPhase(phase: Phase): void {
  checkpoint(0, 0);
  if (current) Atomics.store(current, PHASE, PHASES.indexOf(phase));
}
