// The thread that draws a progress bar. A worker's own standard error would wait for the busy main thread.

import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { SingleBar } from "cli-progress";
import { DONE, TOTAL } from "../backend/generated/shared.js";
import { CLEARED, DRAWING, type ProgressData, WAITING } from "./progress-state.js";

const QUIET_MILLISECONDS = 300;
const FRAME_MILLISECONDS = 100;
const STEPS = 1000;

const { label, columns, control, state } = workerData as ProgressData;

function draw(): void {
  const stream = {
    isTTY: true,
    columns,
    write: (text: string) => writeSync(2, text) > 0,
  } as unknown as NodeJS.WriteStream;
  const bar = new SingleBar({
    stream,
    format: "{label} {bar} {percentage}%  {duration_formatted}",
    barsize: Math.min(30, columns >> 2),
    barCompleteChar: "█",
    barIncompleteChar: "░",
    clearOnComplete: true,
    // Cut long lines instead of turning the terminal's wrapping off, which an interrupt would leave so.
    linewrap: true,
  });
  bar.start(STEPS, 0, { label: label.slice(0, columns >> 1) });
  do {
    bar.update(Math.min(STEPS, (STEPS * Atomics.load(control, DONE)) / Math.max(Atomics.load(control, TOTAL), 1)));
    bar.render();
  } while (Atomics.wait(state, 0, DRAWING, FRAME_MILLISECONDS) === "timed-out");
  bar.stop();
}

Atomics.wait(state, 0, WAITING, QUIET_MILLISECONDS);
if (Atomics.compareExchange(state, 0, WAITING, DRAWING) === WAITING) {
  draw();
  Atomics.store(state, 0, CLEARED);
  Atomics.notify(state, 0);
}
