import { counted } from "../../counted.js";
import { type IType, isInteger } from "../../dtype/table.js";
import type { ByteSource } from "../../host/files.js";
import type { Csr } from "../../matrix/csr.js";
import { Dense } from "../../matrix/dense-record.js";
import { itypeFor } from "../../matrix/indices.js";
import { everything, toIndexArray } from "../../matrix/selection.js";
import { shapeOf } from "../../matrix/shape.js";
import { allocateValues, castValues } from "../../vector/values.js";
import type { FileHeader, FormatReader } from "../contents.js";
import { compressOwn } from "../file-arrays.js";
import { formatError } from "../format-error.js";
import { enforceSize } from "../limits.js";
import type { ReadSettings } from "../options.js";
import { allocateEntries, type EntryArrays, inFittingDType, readEntries, type ValueType } from "../text/entries.js";
import { VALUE_FIELDS } from "../text/problems.js";
import { withText } from "../text/reader.js";
import { withValueLines } from "./lines.js";
import { chooseVariable, describeOctaveMatrix, type OctaveMatrix, type Storage } from "./matrices.js";
import { listVariables, typeOf } from "./variables.js";

const INDEX_FIELDS: Partial<Record<Storage, number>> = { sparse: 2, permutation: 1 };

interface OpenFile {
  readonly source: ByteSource;
  readonly settings: ReadSettings;
  readonly matrix: OctaveMatrix;
  readonly comments: string[];
}

function openFile(source: ByteSource, settings: ReadSettings, member: string | undefined): OpenFile {
  const { indexBase = 1, wanted } = settings;
  if (indexBase !== 1)
    throw formatError(source.name, undefined, `Octave counts from 1, but { indexBase } is ${indexBase}; leave it out`);

  const { variables, comments } = withText(source, listVariables);
  const matrix = describeOctaveMatrix(source.name, chooseVariable(source.name, variables, member, wanted));
  return { source, settings, matrix, comments };
}

function parseValues({ source, settings, matrix }: OpenFile, type: ValueType): EntryArrays & { itype: IType } {
  const { variable, storage, field, shape, entries } = matrix;
  enforceSize(settings.limits, source.name, shape, entries, variable.line);

  const width = (storage === "rows" || storage === "range") && entries > 0 ? shape[1] : 1;
  const layout = {
    indexFields: INDEX_FIELDS[storage] ?? 0,
    valueFields: VALUE_FIELDS[field],
    width,
    indexBase: 1,
    shape,
    shapeSource: "its header declares",
  };
  const request = { ...type, itype: itypeFor(settings.itype, ...shape, entries), layout };

  // A value takes at least two bytes, so a short file cannot claim much memory.
  const lines = entries / width;
  const arrays = allocateEntries(request, Math.min(lines, Math.floor((source.mostBytes + 1) / 2 / width)));
  const found = withValueLines(source, variable, (text) => readEntries(text, request, arrays));
  if (found === lines && arrays.values.length === entries) return { ...arrays, itype: request.itype };

  const reason = `the header of ${variable.name} calls for ${lines} lines of ${counted(width, "value")}, but ${found} lines follow`;
  throw formatError(source.name, variable.line, found > lines ? reason : `${reason}; is the file cut off?`);
}

/** The row `start : step : limit`. As in Octave, a last value that rounding takes just past the limit is the limit. */
function readRange(file: OpenFile): Dense {
  const { source, settings, matrix } = file;
  const [start, limit, step] = parseValues(file, { dtype: "float64", wholeNumbers: false }).values.raw as Float64Array;
  const steps = (limit - start) / step;
  if (!Number.isFinite(steps))
    throw formatError(source.name, matrix.variable.line, `the range ${start}:${step}:${limit} has no length`);

  const rounding = (3 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(limit))) / Math.abs(step);
  const length = Math.max(Math.floor(steps + Math.min(rounding, 0.5)) + 1, 0);
  const shape = shapeOf(1, length);
  enforceSize(settings.limits, source.name, shape, length, matrix.variable.line);

  const values = allocateValues("float64", length);
  const withinLimit = step > 0 ? Math.min : Math.max;
  for (let k = 0; k < length; k++) values.raw[k] = withinLimit(start + k * step, limit);

  // A floating dtype rounds, as it does any text. An integer one is checked later.
  const { dtype = "float64" } = settings;
  return new Dense(shape, "row", isInteger(dtype) ? values : castValues(values, dtype));
}

function readStored(file: OpenFile, type: ValueType): Csr | Dense {
  const { variable, storage, shape, entries } = file.matrix;
  if (storage === "range") return readRange(file);

  const { row, col, values, itype } = parseValues(file, type);
  if (storage === "rows" || storage === "columns")
    return new Dense(shape, storage === "rows" ? "row" : "column", values);

  // A permutation lists the row of each column's 1, or with the orientation "r" the column of each row's.
  const indices = [row, col].map((listed) => listed ?? toIndexArray(everything(entries), itype));
  if (variable.facts.get("orient") === "r") indices.reverse();
  return compressOwn({ dtype: type.dtype, itype, shape, row: indices[0], col: indices[1], data: values.raw });
}

/** `stored` gives the length of a range. */
function headerOf({ matrix, comments }: OpenFile, stored?: Csr | Dense): FileHeader {
  const { storage, field } = matrix;
  const { shape, entries } = stored instanceof Dense ? { shape: stored.shape, entries: stored.values.length } : matrix;
  const layout = ["rows", "columns", "range"].includes(storage) ? "array" : "coordinate";
  return { format: "octave", layout, shape, entries, field, symmetry: "general", comments };
}

/** `member` names the variable. */
export function octaveReader(member: string | undefined): FormatReader {
  return {
    header(source, settings) {
      const file = openFile(source, settings, member);
      return headerOf(file, file.matrix.storage === "range" ? readRange(file) : undefined);
    },

    read(source, settings) {
      const file = openFile(source, settings, member);
      const { variable, field } = file.matrix;
      const stored = inFittingDType(settings.dtype, field, (type) => readStored(file, type));
      const reading = { description: `Octave's ${typeOf(variable)} ${variable.name}` };
      return { header: headerOf(file, stored), stored, indexBase: 1, reading };
    },
  };
}
