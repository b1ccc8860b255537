// What the rows are read against: the speed of memory and of the dense kernel. And the cost of starting.
import { execFileSync } from "node:child_process";
import { combineBasis } from "../lib/backend/generated/kernels.js";
import { PACKAGE_ROOT } from "../lib/package-root.js";
import { randomVector } from "./matrices.js";
import { compile } from "./start-peers.js";
import { median, medianSeconds } from "./timing.js";

export const MACHINE_FIGURES = {
  bandwidth: "Reading memory on all cores, GB/s",
  denseFlops: "Our dense product, GFLOP/s",
  importMilliseconds: 'import "nonzeros", ms',
  firstCallMilliseconds: "The same, with loading the kernels for a first call, ms",
} as const;

export type MachineFigures = Partial<Record<keyof typeof MACHINE_FIGURES, number>>;

function denseFlops(): number {
  const [m, k] = [12288, 1024];
  const [A, B, C] = [randomVector(m * k, 1), randomVector(k * k, 2), new Float64Array(m * k)];
  const product = {
    dtype: "float64",
    n: m,
    first: 0,
    count: k,
    width: k,
    coefficients: B,
    basis: A,
    result: C,
  } as const;
  return (2 * m * k * k) / medianSeconds(() => combineBasis(product), 7);
}

function millisecondsInNewProcess(code: string): number {
  const program = `const start = performance.now(); ${code}; console.log(performance.now() - start);`;
  const run = (): number =>
    Number(execFileSync(process.execPath, ["--input-type=module", "-e", program], { cwd: PACKAGE_ROOT }));
  return median(Array.from({ length: 11 }, run));
}

export function measureMachine(folder: string): MachineFigures {
  const reader = compile(folder, "bandwidth", ["-fopenmp"]);
  return {
    bandwidth: reader ? Number(execFileSync(reader)) / 1e9 : undefined,
    denseFlops: denseFlops() / 1e9,
    importMilliseconds: millisecondsInNewProcess('await import("nonzeros")'),
    firstCallMilliseconds: millisecondsInNewProcess('(await import("nonzeros")).eye(2).matvec([1, 2])'),
  };
}
