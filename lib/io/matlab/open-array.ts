// Goes back to an array that the listing of a version 5 file has found, to size it and to read it.
import { describe } from "../../arguments.js";
import type { ByteSource } from "../../host/files.js";
import { shapeOf } from "../../matrix/shape.js";
import { withBytes } from "../bytes/reader.js";
import { enforceSize } from "../limits.js";
import type { ReadSettings } from "../options.js";
import type { ArrayHeader } from "./array-header.js";
import { checkNothingFollows, countSparseEntries, type OpenArray, readDenseArray, readSparseArray } from "./arrays.js";
import { CLASS_CODES, TAG_BYTES, typeWithCode } from "./codes.js";
import { ElementReader, withVariable } from "./elements.js";
import { type MatlabMatrix, offsetError } from "./variable.js";

export interface Version5File {
  readonly source: ByteSource;
  readonly isLittleEndian: boolean;
  readonly settings: ReadSettings;
}

export interface ArrayPlace {
  readonly name: string;
  readonly header: ArrayHeader;
  /** Where in the file the variable starts that is the array or holds it. */
  readonly offset: number;
  /** Where the elements after the array's name begin and end: in the file, or in what the variable unpacks to. */
  readonly begin: number;
  readonly end: number;
}

/** With `isLast`, packed data is read to its end, where it has its checksum. */
function withArray<T>(file: Version5File, place: ArrayPlace, isLast: boolean, read: (array: OpenArray) => T): T {
  const { header, offset, begin, end } = place;
  const shape = shapeOf(header.sizes[0], header.sizes[1]);

  return withBytes(file.source, (bytes) => {
    const outer = new ElementReader(bytes, file.isLittleEndian, offset);
    outer.skipTo(offset);
    return withVariable(outer, outer.word(), file.settings.limits, (elements, variable, isPacked) => {
      elements.skipTo(begin);
      const array = { elements, header, shape, end };
      const result = read(array);
      if (!isLast) return result;

      checkNothingFollows(array, elements.bytes.position);
      elements.skipTo(variable.end);
      if (isPacked && elements.bytes.advance(TAG_BYTES) === TAG_BYTES)
        throw elements.refuse(`unpacks to more than the ${variable.length} bytes that it declares`);
      return result;
    });
  });
}

export function openArray(file: Version5File, place: ArrayPlace): MatlabMatrix {
  const { source, settings } = file;
  const { sizes, classCode, isComplex, isLogical } = place.header;
  if (sizes.length > 2)
    throw offsetError(
      source.name,
      place.offset,
      `has a ${sizes.length}-D array in ${describe(place.name)}, but a matrix is 2-D`,
    );

  const shape = shapeOf(sizes[0], sizes[1]);
  const classType = typeWithCode(CLASS_CODES, classCode);
  const field = isComplex ? "complex" : isLogical || classType?.includes("int") ? "integer" : "real";
  if (classType) {
    const read = () => withArray(file, place, true, (array) => readDenseArray(array, classType));
    return { shape, entries: shape[0] * shape[1], field, read };
  }

  // Counting the entries passes over a pointer for each column.
  enforceSize(settings.limits, source.name, shape, 0);
  const entries = withArray(file, place, false, countSparseEntries);
  const read = () => withArray(file, place, true, (array) => readSparseArray(array, entries, settings.itype));
  return { shape, entries, field, read };
}
