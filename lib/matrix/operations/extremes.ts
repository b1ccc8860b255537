// Operations that compare values: the places of extremes, the greater of two matrices, and the largest entries.

import { checkInteger, checkOptions } from "../../arguments.js";
import { csrTopEntries, findRowExtremes, foldPairs } from "../../backend/generated/kernels.js";
import { promote } from "../../dtype/promotion.js";
import { isComplex } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import * as vec from "../../vector/algebra/index.js";
import { checkScalar, formatScalar } from "../../vector/element.js";
import { widenFor } from "../../vector/given.js";
import { allocateOutput, allocateValues, repeatedValue, type Values, zerosIn } from "../../vector/values.js";
import { type Csr, makeCsr, valuesIn, withValues } from "../csr.js";
import { allocateIndices, type Positions, toPositions } from "../indices.js";
import { alignedPair, operandOf, overlay, promoted, transposed, wholeRows } from "../operand.js";
import { checkSameShape, formatShape, shapeError } from "../shape.js";
import { compressedLike } from "../stores/convert.js";
import { Store } from "../stores/store.js";
import { checkZeroOptions, finish, type ZeroOptions } from "./arithmetic.js";
import { checkAxis, type ReductionAxis, reduce } from "./reduce.js";

type Extreme = "min" | "max";

/** The matrix with the lines along `axis` as its rows. */
function linesOf(store: Store, axis: ReductionAxis): Csr {
  const a = store.operand();
  return wholeRows(axis === 0 ? transposed(a) : a);
}

export function placeOfExtreme(how: Extreme, store: Store, given: unknown): Positions | [number, number] {
  const axis = checkAxis(`arg${how}`, given);
  const { shape } = store;
  if (axis === undefined ? shape.includes(0) : shape[axis] === 0)
    throw shapeError(`arg${how}`, `the matrix is ${formatShape(shape)}, so there is no value to choose`);

  const lines = linesOf(store, axis ?? 1);
  const columns = allocateIndices(lines.itype, lines.rows);
  findRowExtremes(lines, how, columns);
  if (axis !== undefined) return toPositions(columns, lines.cols);

  const i = vec.placeOfExtreme(how, reduce(how, operandOf(lines), 1));
  return [i, Number(columns[i])];
}

function foldValues(how: Extreme, a: Values, b: Values): Values {
  const result = allocateOutput(a.dtype, a.length);
  foldPairs(a.dtype, a.length, how, a.raw, b.raw, result.raw);
  return result;
}

/** `a`, with a stored zero wherever only `b` has an entry. */
function onUnion(a: Csr, b: Csr): Csr {
  return overlay(a, withValues(b, allocateValues(b.dtype, b.indices.length)));
}

function withBound(where: string, how: Extreme, a: Store, given: unknown, storeZeros: boolean): Store {
  const dtype = widenFor(a.dtype, given);
  const bound = checkScalar(`${where}: B`, given, dtype);
  if (zerosIn(foldValues(how, allocateValues(dtype, 1), repeatedValue(where, bound, dtype, 1))) === 0) {
    const reason = "which would replace every zero; use toDense() for that, or map for the stored entries alone";
    throw new NonzerosError("ERR_ARGUMENT", `${where}: B is ${formatScalar(bound)}, ${reason}`);
  }

  const source = a.operand();
  const rows = wholeRows(promoted(source, dtype));
  const folded = foldValues(how, valuesIn(rows), repeatedValue(where, bound, dtype, rows.indices.length));
  return finish(a, operandOf(withValues(rows, folded)), storeZeros, source);
}

/** `b` is a store or one value. */
export function extremeOfTwo(where: "minimum" | "maximum", a: Store, b: unknown, options?: ZeroOptions): Store {
  const storeZeros = checkZeroOptions(where, options);
  const how = where === "minimum" ? "min" : "max";
  if (!(b instanceof Store)) return withBound(where, how, a, b, storeZeros);

  checkSameShape(where, a.shape, b.shape);
  const source = a.operand();
  const pair = alignedPair(source, b.operand(), promote(a.dtype, b.dtype));
  const [left, right] = [onUnion(pair.left, pair.right), onUnion(pair.right, pair.left)];
  const folded = withValues(left, foldValues(how, valuesIn(left), valuesIn(right)));
  return finish(a, operandOf(folded, pair.transposed), storeZeros, source);
}

export function topEntries(store: Store, k: unknown, options?: { axis?: ReductionAxis }): Store {
  const count = checkInteger("topK: k", k, 0);
  const axis = checkAxis("topK", checkOptions("topK", options, ["axis"]).axis) ?? 1;
  if (isComplex(store.dtype))
    throw new NonzerosError(
      "ERR_TYPE",
      `topK: the matrix is ${store.dtype}, which has no order; call abs() or real() first`,
    );

  const lines = linesOf(store, axis);
  const top = makeCsr(lines, lines.rows, lines.cols, csrTopEntries(lines, Math.min(count, lines.cols)));
  return compressedLike(store, operandOf(top, axis === 0), null);
}
