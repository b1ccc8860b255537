// The arguments of the makers that combine several matrices.

import { argumentError, checkItems } from "../../arguments.js";
import { promote, type ResultType } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { holdValues } from "../../vector/values.js";
import { type Types, valuesIn, withValues } from "../csr.js";
import { expand, type Operand, withoutConjugation } from "../operand.js";
import type { Store } from "../stores/store.js";
import { checkTypes, type TypeOptions } from "./options.js";

/** The dtype of a matrix made of blocks whose dtypes are among `E`. */
export type CommonType<E extends DType> = ResultType<E, E>;

export function checkCommonTypes(where: string, given: TypeOptions, stores: readonly Store[]): Types {
  const itype = given.itype ?? (stores.some((store) => store.itype === "int64") ? "int64" : "int32");
  return checkTypes(where, { dtype: given.dtype, itype }, stores.map((store) => store.dtype).reduce(promote));
}

/** The whole matrix in a dtype, which must hold its values. */
export function heldIn(where: string, store: Store, { dtype }: Types): Operand {
  const a = withoutConjugation(store.operand());
  const whole = expand(a.csr);
  return { ...a, csr: withValues(whole, holdValues(`${where}: data`, valuesIn(whole), dtype)) };
}

export function checkList(where: string, list: unknown, expected: string): unknown[] {
  if (!Array.isArray(list) || list.length === 0)
    throw argumentError(where, list, `an array of ${expected} that is not empty`);
  return checkItems(where, list);
}
