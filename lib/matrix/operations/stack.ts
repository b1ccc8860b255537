// A matrix put together from blocks.
import { offsetIndices } from "../../backend/generated/kernels.js";
import type { IndexArray } from "../../dtype/raw.js";
import { allocateOutput, concatenateValues, writeValues } from "../../vector/values.js";
import { type Csr, checkEntriesFit, compress, makeCsr, rowIndices, type Types, valuesIn } from "../csr.js";
import { allocateIndices, castIndices, itypeFor } from "../indices.js";
import { type Operand, operandOf, promoted, transposed, wholeRows } from "../operand.js";
import type { Shape } from "../shape.js";

/** A block, and where its first row and column go. */
export interface Placed {
  readonly a: Operand;
  readonly top: number;
  readonly left: number;
}

interface Part {
  readonly csr: Csr;
  readonly left: number;
}

/** Of transposing an entry, and of sorting one among those of the blocks beside it. Passing over a row costs 1. */
const TRANSPOSING_COST = 2;
const JOINING_COST = 3;

const entriesIn = (parts: readonly Part[]): number => parts.reduce((total, { csr }) => total + csr.indices.length, 0);

/** Blocks of one height, side by side. */
function joinParts(parts: readonly Part[], types: Types, cols: number): Part {
  if (parts.length === 1) return parts[0];

  const { dtype, itype } = types;
  const values = concatenateValues(
    dtype,
    parts.map(({ csr }) => valuesIn(csr)),
  );
  const [row, col] = [allocateIndices(itype, values.length), allocateIndices(itype, values.length)];
  let at = 0;
  for (const { csr, left } of parts) {
    const { length } = csr.indices;
    offsetIndices(itype, length, 0, castIndices(rowIndices(csr), itype), row.subarray(at, at + length));
    offsetIndices(itype, length, left, castIndices(csr.indices, itype), col.subarray(at, at + length));
    at += length;
  }

  const shape: Shape = [parts[0].csr.rows, cols];
  return { csr: compress({ dtype, itype, shape, symmetry: "general", row, col, data: values.raw }), left: 0 };
}

/** The blocks that have the same top, from the top down. */
function bandsOf(blocks: readonly Placed[], { dtype }: Types): Part[][] {
  const bands = new Map<number, Part[]>();
  for (const { a, top, left } of blocks.toSorted((first, second) => first.top - second.top)) {
    const csr = wholeRows(promoted(a, dtype));
    if (csr.rows === 0) continue;
    const band = bands.get(top) ?? [];
    band.push({ csr, left });
    bands.set(top, band);
  }
  return [...bands.values()];
}

/** Blocks with the same top have the same height, and together they cover all the rows. The dtype holds their values. */
export function stackOperands([rows, cols]: Shape, { dtype, itype: least }: Types, blocks: readonly Placed[]): Operand {
  const bands = bandsOf(blocks, { dtype, itype: least });
  const entries = entriesIn(bands.flat());
  // Blocks side by side go through triplets.
  checkEntriesFit(dtype, entries, bands.some(({ length }) => length > 1) ? 3 : 1);
  const itype = itypeFor(least, rows, cols, entries);
  if (bands.length === 1 && bands[0].length > 1) return operandOf(joinParts(bands[0], { dtype, itype }, cols).csr);

  const indptr = allocateIndices(itype, rows + 1);
  const indices = allocateOutput(itype, entries).raw as IndexArray;
  const values = allocateOutput(dtype, entries);
  let [top, at] = [0, 0];
  for (const band of bands) {
    const { csr, left } = joinParts(band, { dtype, itype }, cols);
    const { length } = csr.indices;
    offsetIndices(itype, csr.rows + 1, at, castIndices(csr.indptr, itype), indptr.subarray(top, top + csr.rows + 1));
    offsetIndices(itype, length, left, castIndices(csr.indices, itype), indices.subarray(at, at + length));
    writeValues(values, at, valuesIn(csr));
    top += csr.rows;
    at += length;
  }
  return operandOf(makeCsr({ dtype, itype }, rows, cols, { indptr, indices, data: values.raw }));
}

function costByRows(blocks: readonly Placed[]): number {
  const joins = new Set(blocks.map(({ top }) => top)).size < blocks.length;
  return blocks.reduce((total, { a }) => {
    const perEntry = (a.transposed ? TRANSPOSING_COST : 0) + (joins ? JOINING_COST : 0);
    return total + (a.transposed ? a.csr.cols : a.csr.rows) + perEntry * a.csr.indices.length;
  }, 0);
}

/** For blocks in a grid, which can be stacked by columns too. A thousand long columns then need no indptr each. */
export function stackGrid(shape: Shape, types: Types, blocks: readonly Placed[]): Operand {
  const turned = blocks.map(({ a, top, left }) => ({ a: transposed(a), top: left, left: top }));
  const entries = blocks.reduce((total, { a }) => total + a.csr.indices.length, 0);
  const costByColumns = costByRows(turned) + TRANSPOSING_COST * entries + shape[0];
  if (costByRows(blocks) <= costByColumns) return stackOperands(shape, types, blocks);
  return transposed(stackOperands([shape[1], shape[0]], types, turned));
}
