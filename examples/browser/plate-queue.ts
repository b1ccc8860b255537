// Sends drawings to a worker one at a time. Of those that come while it is busy, only the latest is solved.
import type { Drawing } from "./drawing.js";
import type { PlateReport } from "./messages.js";
import { startWorker } from "./start-worker.js";

export interface PlateListener {
  /** `isLatest` is false if a newer drawing is being solved already. */
  readonly onSolved: (report: PlateReport, isLatest: boolean) => void;
  readonly onFailed: (message: string) => void;
}

export function plateQueue({ onSolved, onFailed }: PlateListener): (drawing: Drawing) => void {
  let waiting: Drawing | undefined;
  let isBusy = false;

  function sendNext(): void {
    isBusy = waiting !== undefined;
    if (waiting) worker.postMessage(waiting);
    waiting = undefined;
  }

  const worker = startWorker<PlateReport>(
    (report) => {
      sendNext();
      onSolved(report, !isBusy);
    },
    (message) => {
      sendNext();
      onFailed(message);
    },
  );

  return (drawing: Drawing): void => {
    waiting = drawing;
    if (!isBusy) sendNext();
  };
}
