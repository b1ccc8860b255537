// Operations on each stored value.

import { checkFunction, checkNonNegative, checkOptions } from "../../arguments.js";
import { NEGATE, type ValuePart } from "../../backend/generated/shared.js";
import { checkDType, type DType } from "../../dtype/table.js";
import * as vec from "../../vector/algebra/index.js";
import { elementOf, notHeldError } from "../../vector/element.js";
import { widenFor } from "../../vector/given.js";
import { allocateValues, castValues, copyValues } from "../../vector/values.js";
import { prune as pruneRecord, tripletsOf, valuesIn, withValues } from "../csr.js";
import { expand, operandOf, unshared, wholeRows, withoutConjugation } from "../operand.js";
import { resultLike, storeLike } from "../stores/convert.js";
import type { Store } from "../stores/store.js";
import { eachEntry } from "./read.js";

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

export function mapEntries(
  store: Store,
  fn: (value: never, i: number, j: number) => unknown,
  options?: { dtype?: DType },
): Store {
  checkFunction("map: fn", fn);
  const { dtype: given } = checkOptions("map", options, ["dtype"]);
  let dtype = given === undefined ? store.dtype : checkDType("map: dtype", given);
  const source = store.operand();
  // A copy, since `fn` may change the matrix.
  const rows = unshared(wholeRows(source), source);
  let results = allocateValues(dtype, rows.indices.length);
  let k = 0;
  for (const [i, j, value] of eachEntry(tripletsOf(rows))) {
    const result = fn(value as never, i, j);
    if (given === undefined) dtype = widenFor(dtype, result);
    results = castValues(results, dtype);
    const element = elementOf(dtype);
    const scalar = element.coerce(result);
    if (scalar === undefined) throw notHeldError(`map: the result for (${i}, ${j})`, result, dtype);
    element.write(results.raw, k++, scalar);
  }
  return resultLike(store, operandOf(withValues(rows, results)), source);
}
