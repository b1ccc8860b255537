// A matrix with other values on one diagonal.

import { checkInteger } from "../../arguments.js";
import { counted } from "../../counted.js";
import { checkVector, isVector, ownValuesOf, promoteWith, widenFor } from "../../vector/given.js";
import { repeatedValue, type Values } from "../../vector/values.js";
import { type Csr, compress, dropZeros, type Types } from "../csr.js";
import { band, operandOf, overlay, promoted, wholeRows } from "../operand.js";
import { type Selection, toIndexArray } from "../selection.js";
import { type Shape, shapeError } from "../shape.js";
import { compressedLike } from "../stores/convert.js";
import type { Store } from "../stores/store.js";
import { diagonalLength } from "./read.js";

/** The matrix with values[k] at (rows[k], cols[k]). */
export function entriesAt({ itype }: Types, shape: Shape, rows: Selection, cols: Selection, values: Values): Csr {
  const [row, col] = [toIndexArray(rows, itype), toIndexArray(cols, itype)];
  return compress({ dtype: values.dtype, itype, shape, symmetry: "general", row, col, data: values.raw });
}

function checkDiagonalValues({ dtype }: Store, input: unknown, length: number): Values {
  if (!isVector(input)) return repeatedValue("withDiagonal: the value", input, widenFor(dtype, input), length);

  const given = checkVector("withDiagonal: values", input);
  if (given.length !== length)
    throw shapeError("withDiagonal", `values has ${counted(given.length, "entry")}, but the diagonal has ${length}`);
  return ownValuesOf("withDiagonal: values", given, promoteWith(dtype, given));
}

export function withDiagonal(store: Store, input: unknown, k: unknown): Store {
  const offset = checkInteger("withDiagonal: k", k);
  const { shape } = store;
  const length = diagonalLength(shape, offset);
  const values = checkDiagonalValues(store, input, length);
  store.checkUnchanged("withDiagonal", shape);

  const whole = wholeRows(promoted(store.operand(), values.dtype));
  const from = (start: number): Selection => ({ start: length > 0 ? Math.max(start, 0) : 0, step: 1, length });
  const diagonal = dropZeros(entriesAt(whole, shape, from(-offset), from(offset), values));

  // Where a new value is zero, the old entry must go too.
  const coversOld = diagonal.indices.length === length;
  const rest = coversOld ? whole : overlay(band(whole, -Infinity, offset - 1), band(whole, offset + 1, Infinity));
  return compressedLike(store, operandOf(overlay(diagonal, rest)), null);
}
