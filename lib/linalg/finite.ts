import { NonzerosError } from "../errors.js";
import { valuesIn } from "../matrix/csr.js";
import type { Operand } from "../matrix/operand.js";
import { positionAt } from "../matrix/operand.js";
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

export function checkFiniteMatrix(where: string, a: Operand): void {
  checkFinite(valuesIn(a.csr), (at) => `${where}(${positionAt(a, at).join(", ")})`);
}
