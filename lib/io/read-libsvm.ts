import { checkOptions } from "../arguments.js";
import type { DType } from "../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import type { CSRMatrix } from "../matrix/classes/formats.js";
import type { PathOrBytes } from "./bytes/source.js";
import type { SampleLabels } from "./contents.js";
import { asSparse, load } from "./load.js";
import { checkReadOptions, type ReadOptions } from "./options.js";

const OPTIONS = ["shape", "indexBase", "member", "dtype", "itype", "limits"] as const;

/** The settings of `readLibsvm`. `shape` is the samples and the features, of which a file may use only the first. */
export type LibsvmOptions<D extends DType = DType> = Pick<ReadOptions<D>, (typeof OPTIONS)[number]>;

/** What `readLibsvm` gives. */
export interface LibsvmData<D extends DType = DType> {
  /** A row for each sample, and a column for each feature. */
  readonly matrix: CSRMatrix<D>;
  /** One number for each sample, or a list for each if some sample has several labels or none. */
  readonly labels: Float64Array | number[][];
}

/** Reads a data set in the format of LIBSVM and SVMlight. Indices start at 1, unless a 0 occurs. */
export function readLibsvm<D extends DType = DType>(
  file: PathOrBytes,
  options?: LibsvmOptions<D>,
): NoInfer<LibsvmData<D>> {
  checkNoExtra("readLibsvm", arguments, 2, AFTER_OPTIONS);
  const settings = checkReadOptions("readLibsvm", "sparse", checkOptions("readLibsvm", options, OPTIONS));
  const loaded = load("readLibsvm", file, { ...settings, format: "libsvm" });
  return { matrix: asSparse(loaded, false), labels: loaded.sampleLabels?.() as SampleLabels };
}
