// L and U of a whole block triangular matrix, which solving never needs.
//
// With the diagonal blocks factored as L₀·U₀, and the coupling F beside them, the matrix is L₀·(U₀ + L₀⁻¹·F). Rows that
// can be solved before all others, such as boundary conditions, are moved to the front. Their columns of F then belong
// to L, and fill nothing in.

import { rowEntries, solveSparseRows } from "../../../backend/generated/kernels.js";
import { IN_COUPLING, IN_LOWER, IN_UPPER } from "../../../backend/generated/shared.js";
import { type Csr, checkEntriesFit, compress, dropZeros, makeCsr, tripletsOf } from "../../../matrix/csr.js";
import * as vec from "../../../vector/algebra/index.js";
import { allocateValues, concatenateValues, ones, type Values, zerosIn } from "../../../vector/values.js";
import { allocateInts, identityOrder, inOrder, inverseOrder, joinOrders } from "../../ordering/permutations.js";
import type { Side, Triangles } from "../factors.js";
import type { BlockRecord } from "./block-factors.js";
import type { StoredRows } from "./rows.js";

/** In pivot order. */
interface EntryList {
  readonly row: Int32Array;
  readonly col: Int32Array;
  readonly values: Values;
}

function pivotsIn({ dtype, n, pivots }: StoredRows): Values {
  return { dtype, raw: pivots, length: n };
}

/** A block of one row leads if all its other entries are in the columns of leading blocks. A zero pivot cannot. */
function findLeading(rows: StoredRows): Uint8Array {
  const { n, blocks, starts, bounds, indices } = rows;
  const isLeading = new Uint8Array(n);
  if (zerosIn(pivotsIn(rows)) > 0) return isLeading;

  for (let block = blocks - 1; block >= 0; block--) {
    const i = starts[block];
    if (starts[block + 1] > i + 1) continue;

    let k = bounds[3 * i];
    while (k < bounds[3 * i + 1] && isLeading[indices[k]]) k++;
    isLeading[i] = Number(k === bounds[3 * i + 1]);
  }
  return isLeading;
}

/** The leading pivots from the last to the first, and then the others. */
function leadingFirst(isLeading: Uint8Array): Int32Array {
  const all = identityOrder(isLeading.length);
  return joinOrders(
    all.filter((k) => isLeading[k]).reverse(),
    all.filter((k) => !isLeading[k]),
  );
}

function picked({ row, col, values }: EntryList, isWanted: (position: number) => boolean): EntryList {
  const positions = identityOrder(row.length).filter(isWanted);
  return { row: inOrder(row, positions), col: inOrder(col, positions), values: vec.picked(values, positions) };
}

function listOf(a: Csr, first = 0): EntryList {
  const { row, col, data } = tripletsOf(a);
  const shifted = (indices: Int32Array): Int32Array => indices.map((index) => index + first);
  const values = { dtype: a.dtype, raw: data, length: row.length };
  return { row: shifted(row as Int32Array), col: shifted(col as Int32Array), values };
}

export class WholeTriangles implements Triangles {
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
  readonly #record: BlockRecord;
  /** Where each pivot goes. */
  readonly #place: Int32Array;
  /** The entries of L and of U that are not in fronts. */
  readonly #lists: Record<Side, EntryList[]>;
  /** Until it has been spread. */
  #coupling?: EntryList;

  constructor(record: BlockRecord) {
    const { rows, frontal } = record;
    const { dtype, n, entries, values, pivots, bounds } = rows;
    const isLeading = findLeading(rows);
    const order = leadingFirst(isLeading);
    this.rowOrder = inOrder(record.rowOrder, order);
    this.colOrder = inOrder(record.colOrder, order);
    this.#record = record;
    this.#place = inverseOrder(order);

    // Sort the stored entries into L, U and the coupling.
    const stored = { row: allocateInts(entries), col: rows.indices, values: allocateValues(dtype, entries) };
    const parts = new Uint8Array(entries);
    rowEntries({ dtype, factor: rows, values, pivots, isLeading, rows: stored.row, parts, data: stored.values.raw });
    const partOf = (part: number): EntryList => picked(stored, (k) => parts[k] === part);

    // Fronts have their own diagonals.
    const isInFronts = new Uint8Array(n);
    for (const { first, factors } of frontal) isInFronts.fill(1, first, first + factors.shape[0]);
    const all = identityOrder(n);
    const diagonalOf = (values: Values): EntryList => picked({ row: all, col: all, values }, (k) => !isInFronts[k]);
    this.#lists = {
      lower: [partOf(IN_LOWER), diagonalOf(ones(dtype, n))],
      upper: [partOf(IN_UPPER), diagonalOf(pivotsIn(rows))],
    };

    // L₀⁻¹ changes nothing unless the coupling meets a row that L₀ uses.
    const isUsed = isInFronts.slice();
    for (let i = 0; i < n; i++) for (let k = bounds[3 * i + 1]; k < bounds[3 * i + 2]; k++) isUsed[rows.indices[k]] = 1;
    const coupling = partOf(IN_COUPLING);
    if (coupling.row.some((i) => isUsed[i])) this.#coupling = coupling;
    else this.#lists.upper.push(coupling);
  }

  #assemble(lists: readonly EntryList[]): Csr {
    const { dtype, n } = this.#record.rows;
    const count = lists.reduce((total, { row }) => total + row.length, 0);
    checkEntriesFit(dtype, count, 4);

    const row = inOrder(this.#place, joinOrders(...lists.map((list) => list.row)));
    const col = inOrder(this.#place, joinOrders(...lists.map((list) => list.col)));
    const data = concatenateValues(
      dtype,
      lists.map(({ values }) => values),
    ).raw;
    return dropZeros(compress({ dtype, itype: "int32", shape: [n, n], symmetry: "general", row, col, data }));
  }

  /** Works out L₀⁻¹·F, which U needs. False if that takes more multiplications than the budget. */
  spreadCoupling(budget: number): boolean {
    if (!this.#coupling) return true;

    const b = this.#assemble([this.#coupling]);
    const indptr = allocateInts(b.rows + 1);
    const { indices, data, isDone } = solveSparseRows(this.triangle("lower"), b, budget, indptr);
    if (!isDone) return false;

    // Its rows are not sorted, which a list does not need. It goes back to pivot order, like the other lists.
    const { row, col, values } = listOf(makeCsr(b, b.rows, b.cols, { indptr, indices, data }));
    const order = inverseOrder(this.#place);
    this.#lists.upper.push({ row: inOrder(order, row), col: inOrder(order, col), values });
    this.#coupling = undefined;
    return true;
  }

  triangle(side: Side): Csr {
    const inFronts = this.#record.frontal.map(({ first, factors }) => listOf(factors.triangle(side), first));
    return this.#assemble(this.#lists[side].concat(inFronts));
  }

  countEntries(side: Side): number {
    let count = 0;
    for (const { values } of this.#lists[side]) count += values.length - zerosIn(values);
    for (const { factors } of this.#record.frontal) count += factors.countEntries(side);
    return count;
  }
}
