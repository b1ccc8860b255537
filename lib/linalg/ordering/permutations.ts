// Orders of rows and columns.

import { allocateArray } from "../../backend/allocate.js";
import { type Csr, compress, rowIndices, tripletsOf } from "../../matrix/csr.js";

export function allocateInts(length: number): Int32Array {
  return allocateArray(Int32Array, length);
}

export function identityOrder(length: number): Int32Array {
  const order = allocateInts(length);
  for (let k = 0; k < length; k++) order[k] = k;
  return order;
}

export function isIdentityOrder(order: Int32Array): boolean {
  for (let k = 0; k < order.length; k++) if (order[k] !== k) return false;
  return true;
}

export function inverseOrder(order: Int32Array): Int32Array {
  const position = allocateInts(order.length);
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  return position;
}

/** `list[order[k]]` for each k. */
export function inOrder(list: Int32Array, order: Int32Array): Int32Array {
  const picked = allocateInts(order.length);
  for (let k = 0; k < order.length; k++) picked[k] = list[order[k]];
  return picked;
}

/** The lists, one after another. */
export function joinOrders(...parts: Int32Array[]): Int32Array {
  const whole = allocateInts(parts.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** 1 for an even permutation, and −1 for an odd one. */
export function parityOf(order: Int32Array): number {
  const isSeen = new Uint8Array(order.length);
  let parity = 1;
  for (let start = 0; start < order.length; start++) {
    for (let k = order[start]; !isSeen[k]; k = order[k]) {
      isSeen[k] = 1;
      if (k !== start) parity = -parity;
    }
  }
  return parity;
}

/** Entry (i, j) of a matrix with `int32` indices goes to (rowPlace[i], colPlace[j]). */
export function moveEntries(a: Csr, rowPlace: Int32Array, colPlace: Int32Array): Csr {
  const row = inOrder(rowPlace, rowIndices(a) as Int32Array);
  const col = inOrder(colPlace, a.indices as Int32Array);
  return compress({ ...tripletsOf(a), row, col });
}
