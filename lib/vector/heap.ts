// Plain arrays live on the JavaScript heap, whose exhaustion ends the process.
import { DTYPE_TABLE, type DType } from "../dtype/table.js";

const MOST_HEAP_BYTES = 2 ** 30;
const ARRAY_BYTES = 64;

/** About what one value takes there: a number lies in its array, and anything else is an object for each part. */
function heapBytesOf(dtype: DType): number {
  const { kind, bits } = DTYPE_TABLE[dtype];
  if (bits === 128) return kind === "complex" ? 384 : 160;
  return kind === "complex" ? 96 : kind !== "float" && bits === 64 ? 32 : 8;
}

export function fitsOnHeap(arrays: number, length: number, dtype: DType): boolean {
  return arrays * (length * heapBytesOf(dtype) + ARRAY_BYTES) <= MOST_HEAP_BYTES;
}
