// The block triangular form of a square matrix: Duff and Reid, "An implementation of Tarjan's algorithm for the block
// triangularization of a matrix" (1978). Its diagonal blocks are the strong components of the matched matrix's graph.

import type { PatternArgument } from "../../backend/call.js";
import { strongComponents } from "../../backend/generated/kernels.js";
import { allocateInts } from "./permutations.js";

/** An entry lies in a diagonal block if its row and its column have the same label. */
export interface BlockLabels {
  readonly row: Int32Array;
  readonly col: Int32Array;
}

export interface BlockTriangularForm {
  /** Block by block, and ascending within each. With their matched rows, the matrix is upper block triangular. */
  readonly columns: Int32Array;
  /** Block b has the places starts[b] … starts[b + 1] − 1. */
  readonly starts: Int32Array;
  /** The block of each column. */
  readonly blockOf: Int32Array;
}

/** `rowOf` is the row that is matched to each column. A stored zero counts as an entry, since it may not stay zero. */
export function findBlocks(a: PatternArgument, rowOf: Int32Array): BlockTriangularForm {
  const columns = allocateInts(a.cols);
  const blockOf = allocateInts(a.cols);
  const starts = strongComponents(a, rowOf, blockOf, columns) as Int32Array;
  return { columns, starts, blockOf };
}

/** The labels of all the blocks, or with `leastSize` of those that have so many rows. */
export function labelsOf({ starts, blockOf }: BlockTriangularForm, rowOf: Int32Array, leastSize = 1): BlockLabels {
  const row = allocateInts(rowOf.length);
  for (let j = 0; j < rowOf.length; j++) {
    const block = blockOf[j];
    row[rowOf[j]] = starts[block + 1] - starts[block] >= leastSize ? block : -1;
  }
  return { row, col: blockOf };
}
