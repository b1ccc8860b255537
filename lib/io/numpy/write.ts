// A sparse matrix as scipy.sparse.save_npz writes it, and a dense one or a vector as numpy.savez does.
import { checkpoint } from "../../backend/control.js";
import type { KernelArray } from "../../dtype/raw.js";
import { DTYPE_TABLE, type DType } from "../../dtype/table.js";
import { encodeUtf8 } from "../../host/web-classes.js";
import { valuesIn } from "../../matrix/csr.js";
import { indexValues } from "../../matrix/indices.js";
import { withoutConjugation } from "../../matrix/operand.js";
import { elementOf } from "../../vector/element.js";
import { longDouble, relayLongDoubles } from "../../vector/long-double.js";
import type { Values } from "../../vector/values.js";
import { writeZip } from "../archive/zip-write.js";
import { byteBlocks } from "../bytes/blocks.js";
import { inGeneralStorage, type Subject, type WriteSettings } from "../subject.js";
import { COMMENT, LONG_DOUBLE_BITS } from "./arrays.js";
import { npyHeader } from "./npy-header.js";

type Arrays = Record<string, Iterable<Uint8Array>>;

function* npy(
  descr: string,
  shape: readonly number[],
  data: KernelArray,
  isFortranOrder = false,
): Generator<Uint8Array> {
  yield npyHeader(descr, shape, isFortranOrder);
  for (const block of byteBlocks(data)) {
    checkpoint(block.byteOffset - data.byteOffset, data.byteLength);
    yield block;
  }
}

function isLongDouble(dtype: DType): boolean {
  return DTYPE_TABLE[dtype].bits === 128;
}

function valuesNpy(
  { dtype, raw, length }: Values,
  shape: readonly number[] = [length],
  isFortranOrder = false,
): Iterable<Uint8Array> {
  const descr = `<${DTYPE_TABLE[dtype].kind[0]}${elementOf(dtype).width * raw.BYTES_PER_ELEMENT}`;
  // The padding of a long double may hold stray bytes of this process's memory.
  const data = isLongDouble(dtype) ? relayLongDoubles(raw as Uint32Array, longDouble(), longDouble()) : raw;
  return npy(descr, shape, data, isFortranOrder);
}

function integersNpy(shape: readonly number[], numbers: readonly number[]): Iterable<Uint8Array> {
  return npy("<i8", shape, BigInt64Array.from(numbers, BigInt));
}

function mainArrays(subject: Subject): { arrays: Arrays; dtype: DType } {
  if (subject.kind !== "sparse") {
    const { values, order, shape } = subject.dense;
    const array = subject.kind === "vector" ? valuesNpy(values) : valuesNpy(values, shape, order === "column");
    return { arrays: { arr_0: array }, dtype: values.dtype };
  }
  const { csr, transposed } = withoutConjugation(inGeneralStorage(subject.operand));
  const arrays = {
    format: npy("|S3", [], encodeUtf8(transposed ? "csc" : "csr")),
    shape: integersNpy([2], subject.shape),
    indptr: valuesNpy(indexValues(csr.indptr)),
    indices: valuesNpy(indexValues(csr.indices)),
    data: valuesNpy(valuesIn(csr)),
    _is_array: npy("|b1", [], Uint8Array.of(1)),
  };
  return { arrays, dtype: csr.dtype };
}

export function writeNpz(subject: Subject, { comment, compressionLevel }: WriteSettings): Iterable<Uint8Array> {
  const { arrays, dtype } = mainArrays(subject);
  const codePoints = Uint32Array.from(comment.replaceAll("\0", " "), (character) => character.codePointAt(0) as number);
  if (isLongDouble(dtype)) arrays[LONG_DOUBLE_BITS] = integersNpy([], [longDouble().precision]);
  if (comment) arrays[COMMENT] = npy(`<U${codePoints.length}`, [], codePoints);
  return writeZip(
    Object.entries(arrays).map(([name, blocks]) => [`${name}.npy`, blocks]),
    compressionLevel,
  );
}
