// Matrices made of other matrices.

import { checkOptions } from "../../arguments.js";
import { counted } from "../../counted.js";
import type { DType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import type { CSRMatrix } from "../classes/formats.js";
import type { SparseMatrix } from "../classes/sparse-matrix.js";
import { storeOf } from "../classes/store-of.js";
import { stackGrid } from "../operations/stack.js";
import { checkDimension, formatShape, type Shape, shapeError } from "../shape.js";
import type { Store } from "../stores/store.js";
import { type CommonType, checkCommonTypes, checkList, heldIn } from "./combined.js";
import { asCSRMatrix, TYPE_OPTIONS, type TypeOptions } from "./options.js";

/** A block, and its place in the grid of blocks. */
interface Cell {
  readonly store: Store;
  readonly name: string;
  readonly row: number;
  readonly col: number;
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
  return asCSRMatrix(stackGrid(shape, types, blocks));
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
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("hstack", arguments, 2, AFTER_OPTIONS);
  return fromList("hstack", list, options, 0, 1);
}

/** The matrices one below another. */
export function vstack<M extends SparseMatrix, D extends DType = CommonType<M["dtype"]>>(
  list: readonly M[],
  options?: TypeOptions<D>,
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("vstack", arguments, 2, AFTER_OPTIONS);
  return fromList("vstack", list, options, 1, 0);
}

/** The matrices along the diagonal. */
export function blockDiag<M extends SparseMatrix, D extends DType = CommonType<M["dtype"]>>(
  list: readonly M[],
  options?: TypeOptions<D>,
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("blockDiag", arguments, 2, AFTER_OPTIONS);
  return fromList("blockDiag", list, options, 1, 1);
}

/** A matrix from rows of blocks, where `null` is a block of zeros: `block([[K, B.T], [B, null]])`. */
export function block<
  Blocks extends readonly (SparseMatrix | null)[],
  D extends DType = CommonType<NonNullable<Blocks[number]>["dtype"]>,
>(rows: readonly Blocks[], options?: TypeOptions<D>): NoInfer<CSRMatrix<D>> {
  checkNoExtra("block", arguments, 2, AFTER_OPTIONS);
  const given = { ...checkOptions("block", options, TYPE_OPTIONS) };
  const grid = checkList("block: rows", rows, "rows").map((row, i) =>
    checkList(`block: rows[${i}]`, row, "matrices and nulls"),
  );
  const cells = grid.flatMap((blocks, row) => {
    if (blocks.length !== grid[0].length)
      throw shapeError(
        "block",
        `rows[${row}] has ${counted(blocks.length, "block")}, but rows[0] has ${grid[0].length}`,
      );
    return blocks.flatMap((matrix, col) => {
      const name = `rows[${row}][${col}]`;
      return matrix === null ? [] : [{ store: storeOf(`block: ${name}`, matrix), name, row, col }];
    });
  });
  if (cells.length === 0) throw shapeError("block", "every block is null, so there is no shape");
  return fromCells("block", cells, given);
}
