// The work blocks this thread, so another one draws the bar from the work's control block.
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { createControl, withControl } from "../backend/control.js";
import { PACKAGE_ROOT } from "../package-root.js";
import { printable } from "./output.js";
import { DRAWING, ENDED, type ProgressData } from "./progress-state.js";

const CLEARING_MILLISECONDS = 1000;

/** Shows a bar on standard error while `work` runs, if that is a terminal and the work turns out to be long. */
export function withProgress<T>(label: string, work: () => T): T {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return work();
  const state = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const workerData: ProgressData = {
    label: printable(label),
    columns: process.stderr.columns || 80,
    control: createControl(),
    state,
  };
  // Without its bar the work is done just as well.
  new Worker(join(PACKAGE_ROOT, "dist/progress-bar.cjs"), { workerData }).on("error", () => {}).unref();
  try {
    return withControl(workerData.control, work);
  } finally {
    const wasDrawn = Atomics.exchange(state, 0, ENDED) === DRAWING;
    Atomics.notify(state, 0);
    if (wasDrawn) Atomics.wait(state, 0, ENDED, CLEARING_MILLISECONDS);
  }
}
