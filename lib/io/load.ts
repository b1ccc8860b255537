// From a file to its contents, checked against what the caller said of it, and from those to a matrix.
import { csrToDense } from "../backend/generated/kernels.js";
import type { DType } from "../dtype/table.js";
import { CSRMatrix } from "../matrix/classes/formats.js";
import { type Csr, valuesIn, withValues } from "../matrix/csr.js";
import { Dense } from "../matrix/dense-record.js";
import { sparseFromDense } from "../matrix/makers/from-dense.js";
import { storedRows } from "../matrix/operand.js";
import { formatShape, isSameShape, shapeError } from "../matrix/shape.js";
import { CompressedStore } from "../matrix/stores/compressed.js";
import { formatScalar } from "../vector/element.js";
import { allocateValues, readValue, tryConvert, type Values } from "../vector/values.js";
import { assemble } from "./assemble.js";
import { openSource, type PathOrBytes } from "./bytes/source.js";
import type { Contents, FileHeader } from "./contents.js";
import { detect } from "./detect.js";
import { formatError, layoutError } from "./format-error.js";
import { enforceLimit } from "./limits.js";
import { type FileFormat, isTableFormat, type ReadSettings } from "./options.js";

/** A file that has been read, in the dtype asked for, but not yet made into what the caller wants. */
export interface Loaded extends Contents {
  readonly file: string;
  readonly settings: ReadSettings;
}

function inDType(file: string, values: Values, dtype: DType = values.dtype): Values {
  if (dtype === values.dtype) return values;
  const converted = tryConvert(values, dtype, true);
  if (converted.firstInexact < 0) return converted;
  const value = formatScalar(readValue(values, converted.firstInexact));
  throw formatError(file, undefined, `${dtype} cannot hold the value ${value}; read the file with another dtype`);
}

/** The content tells a table's separator, and which of Boeing's two formats a file has. */
function isOfFormat(found: FileFormat, named: FileFormat): boolean {
  if (isTableFormat(named)) return isTableFormat(found) || found === "edges";
  return found === named || [found, named].every((format) => format === "hb" || format === "rb");
}

/** The header with the caller's symmetry, once it is sure that the file has the caller's format, shape and layout. */
export function agreedHeader(where: string, file: string, header: FileHeader, settings: ReadSettings): FileHeader {
  const { shape = header.shape, layout = header.layout, symmetry = header.symmetry } = settings;
  if (settings.format && !isOfFormat(header.format, settings.format))
    throw formatError(
      file,
      undefined,
      `its content is in the format "${header.format}", but { format } gives "${settings.format}"`,
    );
  if (!isSameShape(shape, header.shape))
    throw shapeError(where, `shape is ${formatShape(shape)}, but ${file} holds a ${formatShape(header.shape)} matrix`);
  if (layout !== header.layout) throw layoutError(file, header.layout, layout);
  return { ...header, symmetry };
}

export function load(where: string, input: PathOrBytes, settings: ReadSettings): Loaded {
  const { reader, source } = detect(openSource(where, input), settings);
  const contents = reader.read(source, settings);
  const header = agreedHeader(where, source.name, contents.header, settings);

  const { stored } = contents;
  const { dtype } = settings;
  const held =
    stored instanceof Dense
      ? new Dense(stored.shape, stored.order, inDType(source.name, stored.values, dtype))
      : withValues(stored, inDType(source.name, valuesIn(stored), dtype));
  return { ...contents, header, stored: held, file: source.name, settings };
}

export function rowsOf(loaded: Loaded, keepSymmetry: boolean): Csr {
  const { stored, header, settings } = loaded;
  const rows =
    stored instanceof Dense
      ? storedRows(sparseFromDense(stored, { dtype: stored.values.dtype, itype: settings.itype }, true))
      : stored;
  return assemble(loaded, rows, header.symmetry, keepSymmetry);
}

export function asSparse<D extends DType>(loaded: Loaded, keepSymmetry: boolean): CSRMatrix<D> {
  return new CSRMatrix(new CompressedStore("csr", rowsOf(loaded, keepSymmetry)));
}

export function asDense(loaded: Loaded): Dense {
  const { stored, header, settings, file } = loaded;
  if (stored instanceof Dense && header.symmetry === "general") return stored;
  const count = header.shape[0] * header.shape[1];
  enforceLimit(
    settings.limits,
    "entries",
    count,
    file,
    `a dense ${formatShape(header.shape)} matrix has ${count} values`,
  );
  const rows = rowsOf(loaded, false);
  const values = allocateValues(rows.dtype, count);
  csrToDense(rows, values.raw);
  return new Dense(header.shape, "row", values);
}
