// Matrices made of other matrices.

import { argumentError, checkItems, checkOptions } from "../../arguments.js";
import { promote, type ResultType } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { holdValues } from "../../vector/values.js";
import type { CSRMatrix } from "../classes/formats.js";
import { storeOf } from "../classes/readable-matrix.js";
import type { SparseMatrix } from "../classes/sparse-matrix.js";
import { type Types, valuesIn, withIType, withValues } from "../csr.js";
import { itypeFor } from "../indices.js";
import { type Operand, operandOf, wholeRows } from "../operand.js";
import { kronOperands } from "../operations/binary.js";
import { stackOperands } from "../operations/build.js";
import { checkDimension, formatShape, type Shape, shapeError } from "../shape.js";
import type { Store } from "../stores/store.js";
import { asCSRMatrix, checkTypes, TYPE_OPTIONS, type TypeOptions } from "./options.js";

/** The dtype of a matrix made of blocks whose dtypes are among `E`. */
type CommonType<E extends DType> = ResultType<E, E>;

/** A block, and its place in the grid of blocks. */
interface Cell {
  readonly store: Store;
  readonly name: string;
  readonly row: number;
  readonly col: number;
}

function checkCommonTypes(where: string, given: TypeOptions, stores: readonly Store[]): Types {
  const itype = given.itype ?? (stores.some((store) => store.itype === "int64") ? "int64" : "int32");
  return checkTypes(where, { dtype: given.dtype, itype }, stores.map((store) => store.dtype).reduce(promote));
}

function heldIn(where: string, store: Store, { dtype }: Types): Operand {
  const rows = wholeRows(store.operand());
  return operandOf(withValues(rows, holdValues(`${where}: data`, valuesIn(rows), dtype)));
}

function checkList(where: string, list: unknown, expected: string): unknown[] {
  if (!Array.isArray(list) || list.length === 0)
    throw argumentError(where, list, `an array of ${expected} that is not empty`);
  return checkItems(where, list);
}

/** Where each row (axis 0) or column (axis 1) of blocks begins, and at last the total. One with no block is empty. */
function offsetsAlong(where: string, cells: readonly Cell[], axis: 0 | 1): number[] {
  const firsts: (Cell | undefined)[] = [];
  for (const cell of cells) {
    const line = axis === 0 ? cell.row : cell.col;
    const first = firsts[line] ?? cell;
    firsts[line] = first;
    if (first.store.shape[axis] === cell.store.shape[axis]) continue;
    const [found, other] = [cell, first].map(({ name, store }) => `${name} is ${formatShape(store.shape)}`);
    throw shapeError(where, `${found}, but ${other}, and they must have as many ${axis === 0 ? "rows" : "columns"}`);
  }
  const offsets = [0];
  for (const first of firsts)
    offsets.push(checkDimension(`${where}: the size`, offsets[offsets.length - 1] + (first?.store.shape[axis] ?? 0)));
  return offsets;
}

function fromCells<D extends DType>(where: string, cells: readonly Cell[], options: TypeOptions): CSRMatrix<D> {
  const types = checkCommonTypes(
    where,
    options,
    cells.map(({ store }) => store),
  );
  const [tops, lefts] = [offsetsAlong(where, cells, 0), offsetsAlong(where, cells, 1)];
  const shape: Shape = [tops[tops.length - 1], lefts[lefts.length - 1]];
  const blocks = cells.map(({ store, name, row, col }) => ({
    a: heldIn(`${where}: ${name}`, store, types),
    top: tops[row],
    left: lefts[col],
  }));
  return asCSRMatrix(stackOperands(shape, types, blocks));
}

/** Block k goes in row `k·down` and column `k·across` of the grid. */
function fromList<D extends DType>(
  where: string,
  list: unknown,
  options: TypeOptions | undefined,
  down: number,
  across: number,
): CSRMatrix<D> {
  const given = { ...checkOptions(where, options, TYPE_OPTIONS) };
  const cells = checkList(`${where}: the list`, list, "matrices").map((matrix, k) => {
    return { store: storeOf(`${where}: list[${k}]`, matrix), name: `list[${k}]`, row: k * down, col: k * across };
  });
  return fromCells(where, cells, given);
}

/** The matrices side by side. */
export function hstack<M extends SparseMatrix, D extends DType = CommonType<M["dtype"]>>(
  list: readonly M[],
  options?: TypeOptions<D>,
): CSRMatrix<NoInfer<D>> {
  checkNoExtra("hstack", arguments, 2, AFTER_OPTIONS);
  return fromList("hstack", list, options, 0, 1);
}

/** The matrices one below another. */
export function vstack<M extends SparseMatrix, D extends DType = CommonType<M["dtype"]>>(
  list: readonly M[],
  options?: TypeOptions<D>,
): CSRMatrix<NoInfer<D>> {
  checkNoExtra("vstack", arguments, 2, AFTER_OPTIONS);
  return fromList("vstack", list, options, 1, 0);
}

/** The matrices along the diagonal. */
export function blockDiag<M extends SparseMatrix, D extends DType = CommonType<M["dtype"]>>(
  list: readonly M[],
  options?: TypeOptions<D>,
): CSRMatrix<NoInfer<D>> {
  checkNoExtra("blockDiag", arguments, 2, AFTER_OPTIONS);
  return fromList("blockDiag", list, options, 1, 1);
}

/** A matrix from rows of blocks, where `null` is a block of zeros: `block([[K, B.T], [B, null]])`. */
export function block<
  Row extends readonly (SparseMatrix | null)[],
  D extends DType = CommonType<NonNullable<Row[number]>["dtype"]>,
>(rows: readonly Row[], options?: TypeOptions<D>): CSRMatrix<NoInfer<D>> {
  checkNoExtra("block", arguments, 2, AFTER_OPTIONS);
  const given = { ...checkOptions("block", options, TYPE_OPTIONS) };
  const grid = checkList("block: rows", rows, "rows").map((row, i) =>
    checkList(`block: rows[${i}]`, row, "matrices and nulls"),
  );
  const cells = grid.flatMap((blocks, row) => {
    if (blocks.length !== grid[0].length)
      throw shapeError("block", `rows[${row}] has ${blocks.length} blocks, but rows[0] has ${grid[0].length}`);
    return blocks.flatMap((matrix, col) => {
      const name = `rows[${row}][${col}]`;
      return matrix === null ? [] : [{ store: storeOf(`block: ${name}`, matrix), name, row, col }];
    });
  });
  if (cells.length === 0) throw shapeError("block", "every block is null, so there is no shape");
  return fromCells("block", cells, given);
}

/** The Kronecker product: the blocks `A(i, j)·B`. */
export function kron<E extends DType, F extends DType, D extends DType = ResultType<E, F>>(
  A: SparseMatrix<E>,
  B: SparseMatrix<F>,
  options?: TypeOptions<D>,
): CSRMatrix<NoInfer<D>> {
  checkNoExtra("kron", arguments, 3, AFTER_OPTIONS);
  const [a, b] = [storeOf("kron: A", A), storeOf("kron: B", B)];
  const types = checkCommonTypes("kron", checkOptions("kron", options, TYPE_OPTIONS), [a, b]);
  const { csr } = kronOperands(heldIn("kron: A", a, types), heldIn("kron: B", b, types), types.dtype);
  return asCSRMatrix(operandOf(withIType(csr, itypeFor(types.itype, csr.rows, csr.cols, csr.indices.length))));
}
