// The worker's entry point. The library is loaded here, and never on the page's own thread.
import { solveMatrix } from "./matrix-job.js";
import type { MatrixJob, MatrixReport } from "./messages.js";

const report = (message: MatrixReport): void => postMessage(message);

addEventListener("message", ({ data }: MessageEvent<MatrixJob>) => {
  solveMatrix(data, report).catch((error: Error) => report({ state: "failed", message: error.message }));
});
