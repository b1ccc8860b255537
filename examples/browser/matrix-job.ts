// Reads or makes a matrix, draws its pattern, and solves A·x = A·1.
import { type CSRMatrix, dense, fromDense, readMatrix, solve, spy, type Vector } from "nonzeros";
import { MAKERS } from "./matrices.js";
import type { MatrixJob, MatrixReport } from "./messages.js";

const count = (value: number): string => value.toLocaleString("en");
const column = (data: Vector | number[]): CSRMatrix => fromDense(dense({ shape: [data.length, 1], data }));

/** ‖found − wanted‖ / ‖wanted‖, for real and complex vectors alike. */
function relativeError(found: Vector, wanted: Vector | number[]): string {
  const [difference, size] = [column(found).sub(column(wanted)), column(wanted)].map((v) => Number(v.norm("fro")));
  return (difference / (size || 1)).toExponential(1);
}

export async function solveMatrix(job: MatrixJob, report: (progress: MatrixReport) => void): Promise<void> {
  const A: CSRMatrix = typeof job === "string" ? MAKERS[job]() : readMatrix(await job.arrayBuffer());
  const size = { Size: A.shape.map(count).join(" × "), Entries: count(A.nnz) };
  report({ state: "working", message: "Solving…", svg: spy(A), facts: size });

  const ones = new Array<number>(A.shape[1]).fill(1);
  const b = A.matvec(ones);
  const start = performance.now();
  const x = solve(A, b);
  const Time = `${(performance.now() - start).toFixed(0)} ms`;
  const facts = { ...size, Time, Residual: relativeError(A.matvec(x), b), "Distance from 1": relativeError(x, ones) };
  report({ state: "solved", message: `Solved ${typeof job === "string" ? job : job.name}`, facts });
}
