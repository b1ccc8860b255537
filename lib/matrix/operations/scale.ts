// Multiplying by a number, or by a diagonal matrix on either side.

import { checkFlag, checkOptions } from "../../arguments.js";
import { scaleAndAdd, scaleByKey } from "../../backend/generated/kernels.js";
import { CONJUGATE } from "../../backend/generated/shared.js";
import { bytesOf, type IndexArray } from "../../dtype/raw.js";
import { type DType, isComplex } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { checkScalar, conjugate, isReal, type Scalar } from "../../vector/element.js";
import { checkVector, ownValuesOf, promoteWith, widenFor } from "../../vector/given.js";
import { allocateValues, copyValues, holdValues, rawScalar, type Values } from "../../vector/values.js";
import { type Csr, rowIndices, valuesIn, valuesOfTriplets, withValues } from "../csr.js";
import { itypeOf } from "../indices.js";
import { expand, type Operand, promoted, withoutConjugation } from "../operand.js";
import { toCoordinates } from "../selection.js";
import { type Axis, checkLength } from "../shape.js";
import { CompressedStore } from "../stores/compressed.js";
import { resultLike } from "../stores/convert.js";
import { ListStore } from "../stores/list.js";
import { ProxyStore } from "../stores/proxy.js";
import type { Store } from "../stores/store.js";
import { TripletStore } from "../stores/triplets.js";
import { ViewStore } from "../stores/view.js";
import { applyEdits, targetOf } from "./edit.js";

/** The settings of `scale`, `scaleRows` and `scaleCols`. */
export interface ScaleOptions {
  /** Change this matrix, and return it. Its dtype must hold the factors, and its symmetry must survive them. */
  readonly inPlace?: boolean;
}

/** One factor for all entries, or one for each row or column. */
type Scaling =
  { readonly axis?: undefined; readonly dtype: DType; readonly factor: Scalar } | (Values & { readonly axis: Axis });

export function scaleValues(values: Values, factor: Scalar): Values {
  const { dtype, raw, length } = values;
  const scaled = allocateValues(dtype, length);
  scaleAndAdd(dtype, length, rawScalar(dtype, factor), raw, null, scaled.raw);
  return scaled;
}

function scaleByLine({ dtype, raw, length }: Values, line: IndexArray, factors: Values): Values {
  const scaled = allocateValues(dtype, length);
  scaleByKey(dtype, itypeOf(line), length, line, factors.length, factors.raw, raw, scaled.raw);
  return scaled;
}

/** For a general matrix of the factors' dtype. */
export function scaleLines(a: Csr, factors: Values, axis: Axis): Csr {
  return withValues(a, scaleByLine(valuesIn(a), axis === "row" ? rowIndices(a) : a.indices, factors));
}

/** One factor for each row or column, in the dtype of the result. */
export function checkFactors(where: string, store: Store, d: unknown, axis: Axis): Values {
  const given = checkVector(`${where}: d`, d);
  const factors = ownValuesOf(`${where}: d`, given, promoteWith(store.dtype, given));
  checkLength(where, "d", factors.length, store.shape[axis === "row" ? 0 : 1], store.shape);
  return factors;
}

function otherAxis(axis: Axis): Axis {
  return axis === "row" ? "column" : "row";
}

function scaled(source: Operand, scaling: Scaling): Operand {
  const keepsSymmetry = !scaling.axis && isReal(scaling.dtype, scaling.factor);
  const a = withoutConjugation(
    promoted(keepsSymmetry ? source : { ...source, csr: expand(source.csr) }, scaling.dtype),
  );
  if (!scaling.axis) return { ...a, csr: withValues(a.csr, scaleValues(valuesIn(a.csr), scaling.factor)) };
  return { ...a, csr: scaleLines(a.csr, scaling, a.transposed ? otherAxis(scaling.axis) : scaling.axis) };
}

/** The same scaling, as the base of a proxy sees it. */
function throughProxy({ flags }: ProxyStore, scaling: Scaling): Scaling {
  const conjugates = flags.conjugated && isComplex(scaling.dtype);
  if (!scaling.axis) return conjugates ? { ...scaling, factor: conjugate(scaling.dtype, scaling.factor) } : scaling;
  return {
    ...(conjugates ? copyValues(scaling, CONJUGATE) : scaling),
    axis: flags.transposed ? otherAxis(scaling.axis) : scaling.axis,
  };
}

function checkInPlace(where: string, store: Store, scaling: Scaling): void {
  const refuse = (reason: string): NonzerosError =>
    new NonzerosError("ERR_ARGUMENT", `${where}: inPlace is set, but ${reason}`);
  const { symmetry } = store;
  if (
    symmetry !== "general" &&
    (scaling.axis || (symmetry === "hermitian" && !isReal(scaling.dtype, scaling.factor)))
  ) {
    throw refuse(`the result would not be ${symmetry}, as the storage is`);
  }
  if (store instanceof ViewStore && !(store.base instanceof ListStore))
    throw refuse("only the views of an LL matrix can be written to");
}

function scaleInPlace(where: string, given: Store, givenScaling: Scaling): void {
  const [store, scaling] =
    given instanceof ProxyStore ? [given.base, throughProxy(given, givenScaling)] : [given, givenScaling];
  checkInPlace(where, store, scaling);
  // For CSC the triplets come by columns, so in every format they are in the order of the stored values.
  const triplets = store instanceof CompressedStore ? store.tripletsAsStored() : store.triplets();
  const { row, col, data } = triplets;
  const old = valuesOfTriplets(triplets);
  const values = scaling.axis
    ? scaleByLine(old, scaling.axis === "row" ? row : col, scaling)
    : scaleValues(old, scaling.factor);
  if (store instanceof CompressedStore || store instanceof TripletStore) bytesOf(data).set(bytesOf(values.raw));
  else applyEdits(where, targetOf(store), "set", { row: toCoordinates(row), col: toCoordinates(col), values });
}

function isInPlace(where: string, options: ScaleOptions | undefined): boolean {
  return checkFlag(`${where}: inPlace`, checkOptions(where, options, ["inPlace"]).inPlace, false);
}

/** Gives `store` itself if the scaling was in place. */
function applyScaling(where: string, store: Store, scaling: Scaling, inPlace: boolean): Store {
  if (inPlace) {
    scaleInPlace(where, store, scaling);
    return store;
  }
  const source = store.operand();
  return resultLike(store, scaled(source, scaling), source);
}

export function scale(store: Store, s: unknown, options?: ScaleOptions): Store {
  const inPlace = isInPlace("scale", options);
  const dtype = inPlace ? store.dtype : widenFor(store.dtype, s);
  return applyScaling("scale", store, { dtype, factor: checkScalar("scale: the factor", s, dtype) }, inPlace);
}

export function scaleAlong(where: string, store: Store, axis: Axis, d: unknown, options?: ScaleOptions): Store {
  const inPlace = isInPlace(where, options);
  const factors = checkFactors(where, store, d, axis);
  return applyScaling(
    where,
    store,
    { ...(inPlace ? holdValues(`${where}: d`, factors, store.dtype) : factors), axis },
    inPlace,
  );
}
