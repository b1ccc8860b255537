import { counted } from "../../counted.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { IType } from "../../dtype/table.js";
import { type Csr, withIType } from "../../matrix/csr.js";
import { Dense } from "../../matrix/dense-record.js";
import { allocateIndices, itypeFor, setIndex } from "../../matrix/indices.js";
import { allocateValues, type Values } from "../../vector/values.js";
import { swapByteOrder } from "../bytes/blocks.js";
import { type ByteReader, withBytes } from "../bytes/reader.js";
import { sliceOf } from "../bytes/source.js";
import { type FileHeader, type FormatReader, fieldOf } from "../contents.js";
import { fromCompressed } from "../file-arrays.js";
import { formatError } from "../format-error.js";
import { enforceSize } from "../limits.js";
import { findObject, type PetscObject } from "./objects.js";

function headerOf({ kind, shape, entries, dtype }: PetscObject): FileHeader {
  return {
    format: "petsc",
    layout: kind === "sparse" ? "coordinate" : "array",
    shape,
    entries,
    field: fieldOf(dtype),
    symmetry: "general",
    comments: [],
  };
}

function readValues(bytes: ByteReader, { dtype, entries }: PetscObject): Values {
  const values = allocateValues(dtype, entries);
  swapByteOrder(bytes.fill(values.raw, "its values"));
  return values;
}

function readRowPointers(bytes: ByteReader, { itype, shape, entries }: PetscObject): IndexArray {
  const indptr = allocateIndices(itype, shape[0] + 1);
  swapByteOrder(bytes.fill(indptr.subarray(1), "its row lengths"));
  let total = 0;
  for (let i = 0; i < shape[0]; i++) {
    const length = Number(indptr[i + 1]);
    total += length;
    if (length < 0) throw formatError(bytes.name, undefined, `row ${i} has the length ${length}`);
    setIndex(indptr, i + 1, total);
  }
  if (total !== entries)
    throw formatError(
      bytes.name,
      undefined,
      `its header declares ${counted(entries, "entry")}, but its rows have ${total}`,
    );
  return indptr;
}

function readSparse(bytes: ByteReader, object: PetscObject, wanted: IType): Csr {
  const { itype, shape, entries } = object;
  const indptr = readRowPointers(bytes, object);
  const indices = swapByteOrder(bytes.fill(allocateIndices(itype, entries), "its columns"));
  const a = fromCompressed({ file: bytes.name, itype, indexBase: 0 }, shape, "row", {
    indptr,
    indices,
    values: readValues(bytes, object),
  });
  return withIType(a, itypeFor(wanted, ...shape, entries));
}

export const PETSC: FormatReader = {
  header: (source, settings) => headerOf(findObject(source, settings)),

  read(source, settings) {
    const object = findObject(source, settings);
    const { kind, shape, entries, begin, end } = object;
    enforceSize(settings.limits, source.name, shape, entries);
    const stored = withBytes(sliceOf(source, begin, end - begin), (bytes) =>
      kind === "sparse"
        ? readSparse(bytes, object, settings.itype)
        : new Dense(shape, "row", readValues(bytes, object)),
    );
    return { header: headerOf(object), stored };
  },
};
