import type { PatternArgument } from "../../backend/call.js";
import type { Csr } from "../csr.js";
import { transpose } from "../operand.js";
import type { Axis } from "../shape.js";

/** Past this many, going through the later positions costs more than sorting afresh now and then. */
const MOST_LATER = 4096;

type Visit = (i: number, j: number) => void;

/**
 * Finds an LL matrix's entries by row or column, which its hash table cannot: a sorted snapshot, and the positions
 * added since. It may also list positions that have been removed.
 */
export class LineIndex {
  readonly #rows: Csr;
  #columns?: PatternArgument;
  readonly #later: number[] = [];

  constructor(rows: Csr) {
    this.#rows = rows;
  }

  /** False once the index should be dropped. */
  add(i: number, j: number): boolean {
    this.#later.push(i, j);
    return this.#later.length < 2 * MOST_LATER;
  }

  /** The snapshot's positions in one row or column. */
  visitLine(axis: Axis, line: number, visit: Visit): void {
    if (axis === "column") this.#columns ??= transpose(this.#rows);
    const { indptr, indices } = axis === "row" ? this.#rows : (this.#columns as PatternArgument);
    for (let k = Number(indptr[line]); k < indptr[line + 1]; k++) {
      if (axis === "row") visit(line, Number(indices[k]));
      else visit(Number(indices[k]), line);
    }
  }

  /** The other index of each position that may be in the row or the column of this number. */
  placesInLine(axes: readonly Axis[], line: number): Set<number> {
    const places = new Set<number>();
    for (const axis of axes) {
      const [own, other] = axis === "row" ? [0, 1] : [1, 0];
      this.visitLine(axis, line, (i, j) => places.add(axis === "row" ? j : i));
      for (let k = 0; k < this.#later.length; k += 2)
        if (this.#later[k + own] === line) places.add(this.#later[k + other]);
    }
    return places;
  }

  visitLater(visit: Visit): void {
    for (let k = 0; k < this.#later.length; k += 2) visit(this.#later[k], this.#later[k + 1]);
  }
}
