// Dirichlet conditions, by eliminating the known unknowns from a system without changing its size or its pattern.

import { clearLines } from "../backend/generated/kernels.js";
import { counted } from "../counted.js";
import { type FloatingType, floatingType } from "../dtype/promotion.js";
import type { DType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { checkNoExtra } from "../extra-arguments.js";
import { type CompressedOf, FAMILY } from "../matrix/classes/formats.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { storeOf } from "../matrix/classes/store-of.js";
import { withValues } from "../matrix/csr.js";
import { expand, type Operand, overlay, promoted, withoutConjugation } from "../matrix/operand.js";
import { entriesAt } from "../matrix/operations/diagonal.js";
import { diagonal } from "../matrix/operations/read.js";
import { allocateCoordinates, type Coordinates, checkSelector, type Selector, selected } from "../matrix/selection.js";
import { checkLength, checkSquare, shapeError } from "../matrix/shape.js";
import { compressedLike } from "../matrix/stores/convert.js";
import type { Store } from "../matrix/stores/store.js";
import * as vec from "../vector/algebra/index.js";
import { elementOf, formatScalar, isComplexInput, type Scalar } from "../vector/element.js";
import { checkVector, type Given, isVector, ownValuesOf, promoteWith } from "../vector/given.js";
import type { PromotedBy, ScalarInput, VectorInput, VectorOf, WidenedBy } from "../vector/types.js";
import { allocateOutput, allocateValues, castValues, readValue, repeatedValue, type Values } from "../vector/values.js";
import { asVector } from "../vector/vector.js";

/** What `constrain` gives: a system to solve in place of the one that it was given. */
export interface ConstrainedSystem<M = SparseMatrix, V = VectorOf<DType>> {
  A: M;
  b: V;
}

interface Conditions {
  /** Each of them once. */
  readonly fixed: Coordinates;
  readonly isFixed: Uint8Array;
  /** For every unknown: its value, or zero if it is free. */
  readonly known: Values;
}

function checkConditions(n: number, indices: unknown, given: Given, isOneValue: boolean, dtype: DType): Conditions {
  const selection = checkSelector("constrain", indices, n, "row", "indices");
  if (!isOneValue && given.length !== selection.length)
    throw shapeError(
      "constrain",
      `values has ${counted(given.length, "entry")}, but indices selects ${selection.length}`,
    );
  const values = ownValuesOf("constrain: values", given, dtype);

  const { write, add, negate, isZero } = elementOf(dtype);
  const fixed = allocateCoordinates(selection.length);
  const isFixed = new Uint8Array(n);
  const known = allocateValues(dtype, n);
  let count = 0;
  for (let k = 0; k < selection.length; k++) {
    const i = selected(selection, k);
    const value = readValue(values, isOneValue ? 0 : k);
    if (isFixed[i] && !isZero(add(value, negate(readValue(known, i))))) {
      const both = `${formatScalar(readValue(known, i))} and ${formatScalar(value)}`;
      throw new NonzerosError("ERR_ARGUMENT", `constrain: unknown ${i} is given two values, ${both}`);
    }

    if (!isFixed[i]) fixed[count++] = i;
    isFixed[i] = 1;
    write(known.raw, i, value);
  }
  return { fixed: fixed.subarray(0, count), isFixed, known };
}

/**
 * The power of two just below a diagonal entry, with its sign; or 1. The equation then weighs as much as the others do
 * in an iterative solver's residual, a definite matrix stays definite, and dividing by it rounds nothing.
 */
function weightFor(entry: Scalar): number {
  const [re, im] = isComplexInput(entry) ? [Number(entry.re), Number(entry.im)] : [Number(entry), 0];
  const size = Math.max(Math.abs(re), Math.abs(im));
  if (size === 0 || !Number.isFinite(size)) return 1;
  return (re < 0 ? -1 : 1) * 2 ** Math.min(Math.floor(Math.log2(size)), 1023);
}

function weightsOf(store: Store, fixed: Coordinates): Values {
  const old = diagonal("constrain", store, 0);
  return { dtype: "float64", raw: fixed.map((i) => weightFor(readValue(old, i))), length: fixed.length };
}

function constrainedMatrix(store: Store, { fixed, isFixed }: Conditions, weights: Values): Operand {
  const dtype = floatingType(store.dtype);
  const a = withoutConjugation(promoted(store.operand(), dtype));
  // A skew-symmetric matrix can have no diagonal.
  const stored = a.csr.symmetry === "skew-symmetric" ? expand(a.csr) : a.csr;

  const cleared = allocateOutput(dtype, stored.indices.length);
  clearLines(stored, isFixed, cleared.raw);
  const equations = entriesAt(stored, store.shape, fixed, fixed, castValues(weights, dtype));
  const { symmetry, upper } = stored;
  return { ...a, csr: { ...overlay(equations, withValues(stored, cleared)), symmetry, upper } };
}

/** b − A·known, and weight · value in the fixed rows. */
function constrainSide(store: Store, b: Values, { fixed, known }: Conditions, weights: Values): void {
  const { dtype } = b;
  const [minusOne, one] = [-1, 1].map((factor) => repeatedValue("constrain", factor, dtype, 1).raw);
  store.multiply(dtype, known.raw, b.raw, minusOne, one);

  const weighted = allocateOutput(dtype, fixed.length);
  vec.gather(weighted, known, fixed);
  vec.multiply(weighted, castValues(weights, dtype), weighted);
  vec.scatter(b, fixed, weighted);
}

/** The dtype of an operation on a `D` and a vector or one value `V`. */
export type PromotedByEither<D extends DType, V> = V extends VectorInput ? PromotedBy<D, V> : WidenedBy<D, V>;

/**
 * A system of the same size, whose solution has `x[indices[k]] = values[k]` and meets the other equations. `values` may
 * be one value. The pattern is kept, but for a missing diagonal entry, and a symmetric matrix stays symmetric.
 *
 * It is not for eigenproblems, where the fixed equations give false eigenvalues. For those, keep only the free unknowns
 * of both matrices: `K.slice(free, free)` and `M.slice(free, free)`.
 */
export function constrain<M extends SparseMatrix, B extends VectorInput, V extends VectorInput | ScalarInput>(
  A: M,
  b: B,
  indices: Selector,
  values: V,
): ConstrainedSystem<
  CompressedOf<M["format"], FloatingType<M["dtype"]>>,
  VectorOf<PromotedByEither<PromotedBy<FloatingType<M["dtype"]>, B>, V>>
>;
export function constrain(A: unknown, b: unknown, indices: unknown, values: unknown): ConstrainedSystem {
  checkNoExtra("constrain", arguments, 4);
  const store = storeOf("constrain: A", A);
  const { shape } = store;
  const n = checkSquare("constrain", shape);
  if (indices === undefined) throw new NonzerosError("ERR_ARGUMENT", "constrain: indices is missing");

  const givenSide = checkVector("constrain: b", b);
  checkLength("constrain", "b", givenSide.length, n, shape);
  const isOneValue = !isVector(values);
  const givenValues = checkVector("constrain: values", isOneValue ? [values] : values);
  const dtype = [givenSide, givenValues].reduce(promoteWith, floatingType(store.dtype));
  const side = ownValuesOf("constrain: b", givenSide, dtype);
  const conditions = checkConditions(n, indices, givenValues, isOneValue, dtype);
  store.checkUnchanged("constrain", shape);

  const weights = weightsOf(store, conditions.fixed);
  constrainSide(store, side, conditions, weights);
  const matrix = compressedLike(store, constrainedMatrix(store, conditions, weights), null);
  return { A: FAMILY.matrix(matrix), b: asVector(side) };
}
