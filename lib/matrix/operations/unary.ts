// Operations on each stored value.

import { argumentError, checkNonNegative } from "../../arguments.js";
import { type EntryFunction, NEGATE, type ValuePart } from "../../backend/generated/shared.js";
import { floatingType } from "../../dtype/promotion.js";
import * as vec from "../../vector/algebra/index.js";
import { copyValues } from "../../vector/values.js";
import { prune as pruneRecord, valuesIn, withValues } from "../csr.js";
import { expand, withoutConjugation } from "../operand.js";
import { resultLike, storeLike } from "../stores/convert.js";
import type { Store } from "../stores/store.js";
import { wholeIn } from "./reduce.js";

export function realValued(which: ValuePart, store: Store): Store {
  const source = store.operand();
  const a = withoutConjugation({ ...source, csr: expand(source.csr) });
  return resultLike(store, { ...a, csr: withValues(a.csr, vec.partOf(which, valuesIn(a.csr))) }, source);
}

export function negated(store: Store): Store {
  const a = store.operand();
  return storeLike(store, { ...a, csr: withValues(a.csr, copyValues(valuesIn(a.csr), NEGATE)) }, a);
}

export function prune(store: Store, tolerance: unknown): Store {
  const limit = checkNonNegative("prune: tolerance", tolerance);
  const a = store.operand();
  return storeLike(store, { ...a, csr: pruneRecord(expand(a.csr), limit) }, a);
}

export function applyFunction(which: EntryFunction, store: Store, p = 0): Store {
  const keepsIntegers = which === "sign" || (which === "power" && Number.isSafeInteger(p) && p >= 0);
  const a = wholeIn(store, keepsIntegers ? store.dtype : floatingType(store.dtype));
  return resultLike(store, { ...a, csr: withValues(a.csr, vec.functionOf(which, valuesIn(a.csr), p)) }, null);
}

export function power(store: Store, p: unknown): Store {
  if (!Number.isFinite(p)) throw argumentError("power: p", p, "a finite number");
  return applyFunction("power", store, p as number);
}
