import type { DType } from "../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import type { CSRMatrix } from "../matrix/classes/formats.js";
import { DenseMatrix } from "../matrix/dense-matrix.js";
import { formatShape, shapeError } from "../matrix/shape.js";
import type { VectorOf } from "../vector/types.js";
import { asVector } from "../vector/vector.js";
import { openSource, type PathOrBytes } from "./bytes/source.js";
import type { FileHeader } from "./contents.js";
import { detect } from "./detect.js";
import type { Loaded } from "./load.js";
import { agreedHeader, asDense, asSparse, load } from "./load.js";
import { checkReadOptions, type FileOptions, isTableFormat, type ReadOptions } from "./options.js";

/**
 * Reads a sparse matrix, in a format that is told from the content: Matrix Market, Harwell-Boeing, Rutherford-Boeing,
 * `.npz`, `.npy`, PETSc, MATLAB's `.mat`, Octave's text, METIS, DIMACS, LIBSVM, or lines of `row, col, value`; plain,
 * gzipped, or in a tar or zip archive.
 * Symmetric files are expanded unless `keepSymmetry` is set. With no `dtype`, real and pattern text loads as `float64`,
 * complex as `complex128`, and integer as the first of `float64`, `int64` and `uint64` that holds every value exactly.
 *
 * In TypeScript, pass `{ dtype: "float64" }`. Otherwise the values may be complex, and `solve(A, b)[0]` does not compile.
 */
export function readMatrix<D extends DType = DType>(
  file: PathOrBytes,
  options?: ReadOptions<D>,
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("readMatrix", arguments, 2, AFTER_OPTIONS);
  const settings = checkReadOptions("readMatrix", "sparse", options);
  return asSparse(load("readMatrix", file, settings), settings.keepSymmetry);
}

/** Reads a file as a dense matrix, whose `data` is in row order. CSV, TSV and space-separated text are grids by default. */
export function readDense<D extends DType = DType>(
  file: PathOrBytes,
  options?: FileOptions<D>,
): NoInfer<DenseMatrix<D>> {
  checkNoExtra("readDense", arguments, 2, AFTER_OPTIONS);
  return new DenseMatrix(
    asDense(load("readDense", file, checkReadOptions("readDense", "dense", options))).inOrder("row"),
  );
}

/** The ways to get one column out of a table that has several. */
function oneColumnAdvice({ header, settings }: Loaded): string {
  const { format, layout, shape } = header;
  if (!isTableFormat(format) || layout !== "array") return "";

  const mayHaveDecimalCommas = format === "csv" && shape[1] === 2 && !settings.decimal;
  const advice = "; choose a column with { columns: { value } }";
  return mayHaveDecimalCommas ? `${advice}, or pass { decimal: "," } if its commas are decimal marks` : advice;
}

/**
 * Reads one column or one row. From a file or an archive that holds a whole system, it reads the right-hand side.
 *
 * In TypeScript, pass `{ dtype: "float64" }`. Otherwise the vector may be complex, and `b[0]` does not compile.
 */
export function readVector<D extends DType = DType>(file: PathOrBytes, options?: FileOptions<D>): VectorOf<NoInfer<D>> {
  checkNoExtra("readVector", arguments, 2, AFTER_OPTIONS);
  const loaded = load("readVector", file, checkReadOptions("readVector", "vector", options));
  const { shape } = loaded.header;
  if (!shape.includes(1) && shape[0] + shape[1] > 0)
    throw shapeError(
      "readVector",
      `${loaded.file} holds a ${formatShape(shape)} matrix, but a vector has one column or one row${oneColumnAdvice(loaded)}`,
    );
  return asVector(asDense(loaded).values);
}

/** What a file says about itself, without its entries. Tables, METIS and LIBSVM must be read whole for that. */
export function readHeader(file: PathOrBytes, options?: FileOptions): FileHeader {
  checkNoExtra("readHeader", arguments, 2, AFTER_OPTIONS);
  const settings = checkReadOptions("readHeader", "sparse", options);
  const { reader, source } = detect(openSource("readHeader", file), settings);
  return agreedHeader("readHeader", source.name, reader.header(source, settings), settings);
}
