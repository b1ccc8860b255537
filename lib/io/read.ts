import type { DType } from "../dtype/table.js";
import { CSRMatrix } from "../matrix/classes/formats.js";
import { CompressedStore } from "../matrix/stores/compressed.js";
import { assemble } from "./assemble.js";
import { readMatrixMarket } from "./matrix-market/read.js";
import { checkReadOptions, type ReadOptions } from "./options.js";
import { asText, openSource, type PathOrBytes } from "./source.js";

/**
 * Reads a Matrix Market file, plain or gzipped. Symmetric files are expanded unless `keepSymmetry` is set.
 * With no `dtype`, real and pattern files load as `float64`, complex ones as `complex128`, and integer ones as the
 * first of `float64`, `int64` and `uint64` that holds every value exactly.
 */
export function readMatrix<D extends DType = DType>(
  file: PathOrBytes,
  options?: ReadOptions<D>,
): CSRMatrix<NoInfer<D>> {
  const settings = checkReadOptions("readMatrix", options);
  const entries = readMatrixMarket(asText(openSource("readMatrix", file, settings.limits)), settings);
  return new CSRMatrix(new CompressedStore("csr", assemble(entries, settings.keepSymmetry)));
}
