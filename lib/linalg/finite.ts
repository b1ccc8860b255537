import { NonzerosError } from "../errors.js";
import { rowIndices, valuesIn } from "../matrix/csr.js";
import type { Operand } from "../matrix/operand.js";
import * as vec from "../vector/algebra/index.js";
import { formatScalar } from "../vector/element.js";
import { readValue, type Values } from "../vector/values.js";

export function checkFinite(values: Values, place: (position: number) => string): void {
  const at = vec.firstNonfinite(values);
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
