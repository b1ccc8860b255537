import { checkChoice } from "../../arguments.js";
import {
  countByLine,
  csrReduce,
  divideValues,
  euclideanNorm,
  mendSums,
  reduceValues,
  splitTerms,
} from "../../backend/generated/kernels.js";
import type { Reduction } from "../../backend/generated/shared.js";
import { floatingType, promote } from "../../dtype/promotion.js";
import { DTYPE_TABLE, type DType, isInteger, realType } from "../../dtype/table.js";
import type { Scalar } from "../../vector/element.js";
import type { Vector } from "../../vector/types.js";
import { allocateRaw, allocateValues, castValues, readValue, type Values, zerosIn } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import { dropZeros, valuesIn, withDType, withValues } from "../csr.js";
import { expand, type Operand, withoutConjugation } from "../operand.js";
import { allocateCoordinates } from "../selection.js";
import type { Store } from "../stores/store.js";
import { diagonal } from "./read.js";
import { applyRealFunction } from "./unary.js";

/** 0 gives one value for each column, and 1 one for each row. */
export type ReductionAxis = 0 | 1;

function checkAxis(where: string, axis: unknown): ReductionAxis | undefined {
  return axis === undefined || axis === null ? undefined : checkChoice<ReductionAxis>(`${where}: axis`, axis, [0, 1]);
}

/** The whole matrix in a dtype, turned whichever way costs nothing. */
function wholeIn(store: Store, dtype: DType): Operand {
  const a = withoutConjugation(store.operand());
  return { ...a, csr: withDType(expand(a.csr), dtype) };
}

/** Sums are taken in at least double precision. */
function summingType(dtype: DType): DType {
  return promote(dtype, "float64");
}

/** 64-bit integers keep their dtype, and 32-bit ones become `float64`. */
function sumType(dtype: DType): DType {
  return isInteger(dtype) && DTYPE_TABLE[dtype].bits < 64 ? "float64" : dtype;
}

interface Reduced extends Values {
  /** How many of the values are infinite or NaN. */
  readonly nonfinite: number;
}

function reduceAll(how: Reduction, { dtype, raw, length }: Values, withZero = false): Reduced {
  const result = allocateRaw(dtype, 1);
  const nonfinite = reduceValues({ dtype, n: length, how, x: raw, withZero, result });
  return { dtype, raw: result, length: 1, nonfinite };
}

export function largestValue(values: Values): Scalar {
  return readValue(reduceAll("max", values), 0);
}

/** With no axis, one value. */
function reduce(how: Reduction, { csr, transposed }: Operand, axis: ReductionAxis | undefined): Reduced {
  if (axis === undefined) return reduceAll(how, valuesIn(csr), csr.indices.length < csr.rows * csr.cols);

  const byColumn = (axis === 0) !== transposed;
  const length = byColumn ? csr.cols : csr.rows;
  const raw = allocateRaw(csr.dtype, length);
  const nonfinite = csrReduce({ a: csr, how, byColumn, results: raw });
  return { dtype: csr.dtype, raw, length, nonfinite };
}

/** `addUp(terms) / divisor`, which is infinite only if a term is, or if the dtype cannot hold the true result. */
function sumInRange(terms: Values, addUp: (terms: Values) => Reduced, divisor = 1): Values {
  const sums = addUp(terms);
  const { dtype, length } = sums;
  if (divisor !== 1) divideValues(dtype, length, divisor, sums.raw);
  if (sums.nonfinite === 0) return sums;

  // A running sum may have overflowed, so the large terms are added up again at a smaller scale.
  const large = allocateValues(dtype, terms.length);
  const rest = allocateValues(dtype, terms.length);
  splitTerms(dtype, terms.length, terms.raw, large.raw, rest.raw);
  mendSums(dtype, length, addUp(large).raw, addUp(rest).raw, divisor, sums.raw);
  return sums;
}

function sumAlong(a: Operand, axis: ReductionAxis | undefined, divisor = 1): Values {
  const addUp = (terms: Values): Reduced => reduce("sum", { ...a, csr: withValues(a.csr, terms) }, axis);
  return sumInRange(valuesIn(a.csr), addUp, divisor);
}

function present(values: Values, dtype: DType, axis?: ReductionAxis): Scalar | Vector {
  const results = castValues(values, dtype);
  return axis === undefined ? readValue(results, 0) : asVector(results);
}

function exactSummingType(dtype: DType): DType {
  return isInteger(sumType(dtype)) ? dtype : summingType(dtype);
}

export function sum(store: Store, given: unknown): Scalar | Vector {
  const axis = checkAxis("sum", given);
  return present(sumAlong(wholeIn(store, exactSummingType(store.dtype)), axis), sumType(store.dtype), axis);
}

export function trace(store: Store, k: unknown): Scalar | Vector {
  const values = castValues(diagonal("trace", store, k), exactSummingType(store.dtype));
  const total = sumInRange(values, (terms) => reduceAll("sum", terms));
  return present(total, sumType(store.dtype));
}

export function mean(store: Store, given: unknown): Scalar | Vector {
  const axis = checkAxis("mean", given);
  const { shape, dtype } = store;
  const count = axis === undefined ? shape[0] * shape[1] : shape[axis];
  return present(sumAlong(wholeIn(store, summingType(dtype)), axis, count), floatingType(dtype), axis);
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
  const a = wholeIn(store, summingType(store.dtype));
  const values = valuesIn(a.csr);
  if (kind === "fro") {
    const result = allocateValues(realType(values.dtype), 1);
    euclideanNorm(values.dtype, values.length, values.raw, result.raw);
    return present(result, resultType);
  }
  const magnitudes = { ...a, csr: withValues(a.csr, applyRealFunction("abs", values)) };
  return present(reduceAll("max", reduce("sum", magnitudes, kind === 1 ? 0 : 1)), resultType);
}
