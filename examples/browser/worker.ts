// The worker's entry point. The library is loaded here, and never on the page's own thread.
import type { Drawing } from "./drawing.js";
import { solveMatrix } from "./matrix-job.js";
import type { MatrixJob, MatrixReport } from "./messages.js";
import { solvePlate } from "./plate-job.js";

const report = (message: MatrixReport): void => postMessage(message);

addEventListener("message", ({ data }: MessageEvent<MatrixJob | Drawing>) => {
  if (typeof data === "string" || data instanceof File) {
    solveMatrix(data, report).catch((error: Error) => report({ state: "failed", message: error.message }));
  } else {
    const solved = solvePlate(data);
    postMessage(solved, { transfer: [solved.picture.data.buffer] });
  }
});
