import { checkChoice } from "../../arguments.js";
import { countByLine, csrReduce } from "../../backend/generated/kernels.js";
import type { Reduction } from "../../backend/generated/shared.js";
import { floatingType } from "../../dtype/promotion.js";
import { type DType, realType } from "../../dtype/table.js";
import * as vec from "../../vector/algebra/index.js";
import type { Scalar } from "../../vector/element.js";
import type { Vector } from "../../vector/types.js";
import { allocateRaw, castValues, readValue, type Values, zerosIn } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import { dropZeros, valuesIn, withDType, withValues } from "../csr.js";
import { expand, type Operand, withoutConjugation } from "../operand.js";
import { allocateCoordinates } from "../selection.js";
import type { Store } from "../stores/store.js";
import { diagonal } from "./read.js";

/** 0 gives one value for each column, and 1 one for each row. */
export type ReductionAxis = 0 | 1;

export function checkAxis(where: string, axis: unknown): ReductionAxis | undefined {
  return axis === undefined || axis === null ? undefined : checkChoice<ReductionAxis>(`${where}: axis`, axis, [0, 1]);
}

/** The whole matrix in a dtype, turned whichever way costs nothing. */
export function wholeIn(store: Store, dtype: DType): Operand {
  const a = withoutConjugation(store.operand());
  return { ...a, csr: withDType(expand(a.csr), dtype) };
}

/** With no axis, one value. */
export function reduce(how: Reduction, { csr, transposed }: Operand, axis: ReductionAxis | undefined): vec.Reduced {
  if (axis === undefined) return vec.reduce(how, valuesIn(csr), csr.indices.length < csr.rows * csr.cols);

  const byColumn = (axis === 0) !== transposed;
  const length = byColumn ? csr.cols : csr.rows;
  const raw = allocateRaw(csr.dtype, length);
  const nonfinite = csrReduce({ a: csr, how, byColumn, results: raw });
  return { dtype: csr.dtype, raw, length, nonfinite };
}

function sumAlong(a: Operand, axis: ReductionAxis | undefined, divisor = 1): Values {
  const addUp = (terms: Values): vec.Reduced => reduce("sum", { ...a, csr: withValues(a.csr, terms) }, axis);
  return vec.sumInRange(valuesIn(a.csr), addUp, divisor);
}

function present(values: Values, dtype: DType, axis?: ReductionAxis): Scalar | Vector {
  const results = castValues(values, dtype);
  return axis === undefined ? readValue(results, 0) : asVector(results);
}

export function sum(store: Store, given: unknown): Scalar | Vector {
  const axis = checkAxis("sum", given);
  return present(sumAlong(wholeIn(store, vec.exactSummingType(store.dtype)), axis), vec.sumType(store.dtype), axis);
}

export function trace(store: Store, k: unknown): Scalar | Vector {
  return readValue(vec.sum(diagonal("trace", store, k)), 0);
}

export function mean(store: Store, given: unknown): Scalar | Vector {
  const axis = checkAxis("mean", given);
  const { shape, dtype } = store;
  const count = axis === undefined ? shape[0] * shape[1] : shape[axis];
  return present(sumAlong(wholeIn(store, vec.summingType(dtype)), axis, count), floatingType(dtype), axis);
}

export function extreme(how: "min" | "max", store: Store, given: unknown): Scalar | Vector {
  const axis = checkAxis(how, given);
  return present(reduce(how, wholeIn(store, store.dtype), axis), store.dtype, axis);
}

export function countNonzero(store: Store, given: unknown): number | Float64Array {
  const axis = checkAxis("countNonzero", given);
  const { csr, transposed } = wholeIn(store, store.dtype);
  if (axis === undefined) return csr.indices.length - zerosIn(valuesIn(csr));
  const counts = allocateCoordinates(store.shape[1 - axis]);
  countByLine({ a: dropZeros(csr), byColumn: (axis === 0) !== transposed, counts });
  return counts;
}

export function norm(store: Store, given: unknown): Scalar | Vector {
  const kind = checkChoice<unknown>("norm: the kind", given, [1, Infinity, "fro"]);
  const resultType = realType(floatingType(store.dtype));
  const a = wholeIn(store, vec.summingType(store.dtype));
  const values = valuesIn(a.csr);
  if (kind === "fro") return present(vec.preciseNorm(values), resultType);

  const magnitudes = { ...a, csr: withValues(a.csr, vec.partOf("abs", values)) };
  return present(vec.reduce("max", reduce("sum", magnitudes, kind === 1 ? 0 : 1)), resultType);
}
