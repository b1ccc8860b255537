// A bound on the speed-up of many cores, from one core's times. It leaves out memory's limits and the cost of waking threads.
import { info, setThreads } from "nonzeros";
import { timeLoops } from "../lib/backend/generated/kernels.js";
import type { Trial } from "./rows/operation.js";
import { median, secondsOf } from "./timing.js";

const CORES = 16;
const ROUNDS = 3;

/** The whole time ÷ what is left of it when each parallel loop takes only its span. */
function boundOnce({ run, reset }: Trial): number {
  reset?.();
  timeLoops({ isOn: true });
  const microseconds = 1e6 * secondsOf(run);
  const { work, span } = timeLoops({ isOn: false });
  return microseconds / (microseconds - work + span);
}

/** The trial is prepared with the same thread count, since a layout may depend on that. */
export function boundSpeedUp(prepare: () => Trial): number {
  const { threads } = info();
  setThreads(CORES);
  try {
    const trial = prepare();
    trial.run();
    return median(Array.from({ length: ROUNDS }, () => boundOnce(trial)));
  } finally {
    setThreads(threads);
  }
}
