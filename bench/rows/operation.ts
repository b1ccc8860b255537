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
}

export interface Operation {
  readonly title: string;
  /** The built-in matrices that it runs on, and whether it runs on files too. */
  readonly matrices: readonly string[];
  readonly onFiles?: boolean | ((A: Matrix) => boolean);
  /** Of the difference from the peer, relative to the largest number checked. */
  readonly tolerance?: number;
  prepare(inputs: Inputs): Trial;
  /** The entries of the factors. */
  fill?(inputs: Inputs): number;
  memory?(inputs: Inputs): MemoryTrial;
}

export function isSquare({ shape }: Matrix): boolean {
  return shape[0] === shape[1];
}

export const ALL = ["tiny", "grid2d", ...LARGE];

/** Writes each as NAME.bin, for the peers. */
export function shareArrays(folder: string, arrays: Readonly<Record<string, NodeJS.ArrayBufferView>>): void {
  for (const [name, array] of Object.entries(arrays)) writeFileSync(join(folder, `${name}.bin`), array);
}
