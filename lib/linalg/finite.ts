// Solvers refuse a NaN or an infinity, and say where it is.
import { largestExponent } from "../backend/generated/kernels.js";
import { isInteger } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { rowIndices, valuesIn } from "../matrix/csr.js";
import type { Operand } from "../matrix/operand.js";
import { formatScalar } from "../vector/element.js";
import { readValue, type Values } from "../vector/values.js";

/** The position of the first NaN or infinity, or −1. */
export function firstNonfinite({ dtype, raw, length }: Values): number {
  return isInteger(dtype) ? -1 : largestExponent(dtype, length, raw).firstNonfinite;
}

export function checkFinite(values: Values, place: (position: number) => string): void {
  const at = firstNonfinite(values);
  if (at < 0) return;
  throw new NonzerosError("ERR_ARGUMENT", `${place(at)} is ${formatScalar(readValue(values, at))}, but must be finite`);
}

export function checkFiniteVector(where: string, values: Values): void {
  checkFinite(values, (at) => `${where}[${at}]`);
}

export function checkFiniteMatrix(where: string, { csr, transposed }: Operand): void {
  checkFinite(valuesIn(csr), (at) => {
    const position = [rowIndices(csr)[at], csr.indices[at]];
    return `${where}(${(transposed ? position.reverse() : position).join(", ")})`;
  });
}
