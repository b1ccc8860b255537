// Writes what PETSc's default builds read: doubles, and 32-bit integers unless the sizes need more.
import { checkpoint } from "../../backend/control.js";
import type { KernelArray } from "../../dtype/raw.js";
import type { IType } from "../../dtype/table.js";
import { valuesIn } from "../../matrix/csr.js";
import { allocateIndices, castIndices, itypeFor, setIndex } from "../../matrix/indices.js";
import { wholeRows } from "../../matrix/operand.js";
import { byteBlocks, swapByteOrder } from "../bytes/blocks.js";
import { asDoubles } from "../doubles.js";
import { asOperand, type Subject, type WriteSettings } from "../subject.js";
import { MATRIX_ID, VECTOR_ID } from "./objects.js";

function* bigEndian(array: KernelArray): Generator<Uint8Array> {
  for (const block of byteBlocks(array)) {
    checkpoint(block.byteOffset - array.byteOffset, array.byteLength);
    yield swapByteOrder(block.slice(), array.BYTES_PER_ELEMENT);
  }
}

function integers(itype: IType, length: number, at: (k: number) => number): Iterable<Uint8Array> {
  const array = allocateIndices(itype, length);
  for (let k = 0; k < length; k++) setIndex(array, k, at(k));
  return bigEndian(array);
}

/** A dense matrix is written with every value as an entry, as PETSc does, so that any matrix type can load it. */
export function* writePetsc(subject: Subject, { where }: Pick<WriteSettings, "where">): Generator<Uint8Array> {
  const [rows, cols] = subject.shape;
  const a = subject.kind === "vector" ? undefined : wholeRows(asOperand(subject));
  const values = a ? valuesIn(a) : (subject as Subject & { kind: "vector" }).dense.values;
  const doubles = asDoubles(where, values, "PETSc");
  const header = a ? [MATRIX_ID, rows, cols, values.length] : [VECTOR_ID, rows];
  const itype = itypeFor("int32", ...header);
  yield* integers(itype, header.length, (k) => header[k]);
  if (a) {
    yield* integers(itype, rows, (i) => Number(a.indptr[i + 1]) - Number(a.indptr[i]));
    yield* bigEndian(castIndices(a.indices, itype));
  }
  yield* bigEndian(doubles.raw);
}
