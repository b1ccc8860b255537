// A row of the benchmark, through the public API. Each peer has the same rows under the same names.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { LARGE, type Matrix } from "../matrices.js";

export interface Inputs {
  readonly A: Matrix;
  /** As long as a row of A, and as a column. */
  readonly x: Float64Array;
  readonly w: Float64Array;
  /** Shared with the peers. */
  readonly folder: string;
}

export interface Trial {
  /** What is timed. */
  run(): unknown;
  /** Runs before each timed call, off the clock. */
  reset?(): void;
  /** Numbers from the result of `run`, which must agree with the peer's. */
  check(result: never): ArrayLike<number>;
}

/** What to run in a process of its own, to see its peak memory. */
export interface MemoryTrial {
  /** An expression in `nonzeros` and, with `usesMatrix`, `A`. */
  readonly run: string;
  readonly usesMatrix?: boolean;
  /** An expression for another input, `B`. */
  readonly setUp?: string;
}

/** Measurements beside the time, by their names in `FIGURES`. */
export type Figures = Partial<Record<keyof typeof FIGURES, number>>;

export const FIGURES = {
  memory: "Peak memory beyond the inputs ÷ the result",
  fill: "Entries of the factors ÷ the peer's",
  busy: "Beside a busy core, all threads' time ÷ one thread's",
  plan: "Bytes of the plan ÷ those of the matrix",
  bandwidth: "Bytes of CSR and vectors, in GB/s",
  flops: "GFLOP/s",
  bound: "A bound on the speed-up of 16 cores",
} as const;

export interface Operation {
  readonly title: string;
  /** The built-in matrices that it runs on, and whether it runs on files too. */
  readonly matrices: readonly string[];
  readonly onFiles?: boolean | ((A: Matrix) => boolean);
  /** Of the difference from the peer, relative to the largest number checked. */
  readonly tolerance?: number;
  /** Whether to time it beside a busy core too. */
  readonly busy?: boolean;
  /** Whether to bound its speed-up on many cores too. */
  readonly manyCores?: boolean;
  prepare(inputs: Inputs): Trial;
  /** Whether preparing it is next to nothing but running it, so that a slow peer need not run it again. */
  readonly isAllTimed?: boolean;
  /** Peers that run in this process, by name. */
  readonly rivals?: Readonly<Record<string, (inputs: Inputs) => Trial>>;
  /** The entries of the factors. */
  fill?(inputs: Inputs): number;
  memory?(inputs: Inputs): MemoryTrial;
  figures?(inputs: Inputs, seconds: number): Figures;
}

export const asIs = (values: Float64Array): Float64Array => values;

export function isSquare({ shape }: Matrix): boolean {
  return shape[0] === shape[1];
}

export const BIG = [...LARGE, "mesh"];
export const ALL = ["tiny", "grid2d", ...BIG];

/** For a row that is one expression in `A`. */
export function memoryOf(run: string, setUp?: string): () => MemoryTrial {
  return () => ({ usesMatrix: true, run, setUp });
}

/** Writes each as NAME.bin, for the peers. */
export function shareArrays(folder: string, arrays: Readonly<Record<string, NodeJS.ArrayBufferView>>): void {
  for (const [name, array] of Object.entries(arrays)) writeFileSync(join(folder, `${name}.bin`), array);
}
