// The LU factors of a block triangular matrix. Only its diagonal blocks are factored, most by rows and some by fronts.

import { solveBlocks } from "../../../backend/generated/kernels.js";
import type { Raw } from "../../../dtype/raw.js";
import type { DType } from "../../../dtype/table.js";
import { type Shape, shapeOf } from "../../../matrix/shape.js";
import * as vec from "../../../vector/algebra/index.js";
import { allocateValues, castValues, copyValues, writeValues } from "../../../vector/values.js";
import { ORDINARY_MEMORY, type Workspace } from "../../../vector/workspace.js";
import type { Inverse } from "../../inverse.js";
import type { FactorStorage, SquareFactors, SquareKind } from "../factors.js";
import type { FrontalFactors } from "../fronts.js";
import type { Pivots } from "../pivots.js";
import type { StoredRows } from "./rows.js";

export interface FrontalBlock {
  readonly block: number;
  /** Its first row. */
  readonly first: number;
  readonly factors: FrontalFactors;
}

export interface BlockRecord {
  /** Any but LU has one block, and goes by rows: see hermitian-rows.ts. */
  readonly kind: SquareKind;
  readonly rows: StoredRows;
  /** In the order of the blocks. */
  readonly frontal: readonly FrontalBlock[];
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
  readonly growth: number;
}

export class BlockFactors implements SquareFactors {
  readonly kind: SquareKind;
  readonly dtype: DType;
  readonly shape: Shape;
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
  readonly growth: number;

  constructor(
    readonly record: BlockRecord,
    private readonly isUncoupled = false,
  ) {
    this.kind = record.kind;
    this.dtype = record.rows.dtype;
    this.shape = shapeOf(record.rows.n, record.rows.n);
    this.rowOrder = record.rowOrder;
    this.colOrder = record.colOrder;
    this.growth = record.growth;
  }

  /** The inverse of the diagonal blocks alone, with zeros for those of one row. */
  uncoupled(): Inverse {
    return new BlockFactors(this.record, true);
  }

  #solveByRows(x: Raw, columns: number, adjoint: boolean, firstBlock: number, endBlock: number): void {
    const { rows } = this.record;
    const { dtype, values, pivots } = rows;
    const { isUncoupled } = this;
    solveBlocks({ dtype, factor: rows, values, pivots, firstBlock, endBlock, adjoint, isUncoupled, columns, x });
  }

  /** The rows of a frontal block hold its coupling, so they come before its fronts; or with the adjoint, after them. */
  solve(x: Raw, columns: number, adjoint: boolean): Raw {
    const { rows, frontal } = this.record;
    let firstBlock = 0;
    let endBlock = rows.blocks;

    for (let k = 0; k < frontal.length; k++) {
      const { block, first, factors } = frontal[adjoint ? k : frontal.length - 1 - k];
      if (adjoint) {
        this.#solveByRows(x, columns, adjoint, firstBlock, block);
        firstBlock = block;
      } else {
        this.#solveByRows(x, columns, adjoint, block, endBlock);
        endBlock = block;
      }
      factors.solveWithin(x, rows.n, first, columns, adjoint);
    }

    this.#solveByRows(x, columns, adjoint, firstBlock, endBlock);
    return x;
  }

  keptIn(space: Workspace): Inverse {
    if (space === ORDINARY_MEMORY) return this;
    const rows = space.keep(this.record.rows);
    const frontal = this.record.frontal.map((each) => ({ ...each, factors: each.factors.keptIn(space) }));
    return new BlockFactors({ ...this.record, rows, frontal }, this.isUncoupled);
  }

  pivots(): Pivots {
    const { dtype, n, pivots } = this.record.rows;
    const stored = { dtype, raw: pivots, length: n };
    // The pivots of a Hermitian matrix are real, but for their rounding.
    const diagonal = this.kind === "lu" ? copyValues(stored) : castValues(vec.partOf("real", stored), dtype);
    for (const { first, factors } of this.record.frontal) writeValues(diagonal, first, factors.pivots().diagonal);
    return { diagonal, coupling: allocateValues(dtype, n) };
  }

  storage(): FactorStorage {
    const { rows, frontal } = this.record;
    let bytes = rows.bounds.byteLength + rows.indices.byteLength + rows.values.byteLength + rows.pivots.byteLength;
    let delayedPivots = 0;
    for (const { factors } of frontal) {
      const storage = factors.storage();
      bytes += storage.bytes;
      delayedPivots += storage.delayedPivots;
    }
    return { bytes, delayedPivots, frontalBlocks: frontal.length };
  }
}

export function isAllByRows(factors: SquareFactors): factors is BlockFactors {
  return factors instanceof BlockFactors && factors.record.frontal.length === 0;
}
