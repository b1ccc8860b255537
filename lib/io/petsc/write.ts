// Writes what PETSc's default builds read: doubles, and 32-bit integers unless the sizes need more.
import { checkpoint } from "../../backend/control.js";
import type { KernelArray, Raw } from "../../dtype/raw.js";
import { DTYPE_TABLE, type IType, isComplex, isInteger } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { valuesIn } from "../../matrix/csr.js";
import { allocateIndices, castIndices, itypeFor, setIndex } from "../../matrix/indices.js";
import { wholeRows } from "../../matrix/operand.js";
import { formatScalar, isComplexInput, type Scalar } from "../../vector/element.js";
import type { Float128 } from "../../vector/float128.js";
import { castValues, readValue, type Values } from "../../vector/values.js";
import { byteBlocks, swapByteOrder } from "../bytes/blocks.js";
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

/** Only 64-bit integers and long doubles can lose anything, and then the file is refused. */
function asDoubles(where: string, values: Values): Raw {
  const { dtype } = values;
  const doubles = castValues(values, isComplex(dtype) ? "complex128" : "float64");
  if (DTYPE_TABLE[dtype].bits <= (isInteger(dtype) ? 32 : 64)) return doubles.raw;
  const widened = isInteger(dtype) ? doubles : castValues(doubles, dtype);
  for (let k = 0; k < values.length; k++) {
    const [value, kept] = [readValue(values, k), readValue(widened, k)];
    if (typeof value === "bigint" ? value === BigInt(kept as number) : isSame(value, kept)) continue;
    const reason = `the value ${formatScalar(value)} is not exact in the doubles of a PETSc file`;
    throw new NonzerosError("ERR_TYPE", `${where}: ${reason}; astype("${doubles.dtype}") rounds on purpose`);
  }
  return doubles.raw;
}

function isSame(a: Scalar, b: Scalar): boolean {
  if (isComplexInput(a) && isComplexInput(b)) return isSame(a.re, b.re) && isSame(a.im, b.im);
  return (a as Float128).compare(b as Float128) === 0 || Number.isNaN(Number(a));
}

/** A dense matrix is written with every value as an entry, as PETSc does, so that any matrix type can load it. */
export function* writePetsc(subject: Subject, { where }: WriteSettings): Generator<Uint8Array> {
  const [rows, cols] = subject.shape;
  const a = subject.kind === "vector" ? undefined : wholeRows(asOperand(subject));
  const values = a ? valuesIn(a) : (subject as Subject & { kind: "vector" }).dense.values;
  const doubles = asDoubles(where, values);
  const header = a ? [MATRIX_ID, rows, cols, values.length] : [VECTOR_ID, rows];
  const itype = itypeFor("int32", ...header);
  yield* integers(itype, header.length, (k) => header[k]);
  if (a) {
    yield* integers(itype, rows, (i) => Number(a.indptr[i + 1]) - Number(a.indptr[i]));
    yield* bigEndian(castIndices(a.indices, itype));
  }
  yield* bigEndian(doubles);
}
