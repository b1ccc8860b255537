// The layout in which a matrix's products are fastest. It holds values, so only a snapshot may keep one.
import { multiplyBundles, multiplyRuns, multiplyTiles, segmentedShare } from "../../backend/generated/kernels.js";
import type { Raw } from "../../dtype/raw.js";
import { DTYPE_TABLE, isInteger } from "../../dtype/table.js";
import { elementOf } from "../../vector/element.js";
import { type Csr, withIType } from "../csr.js";
import { INT32_MAX } from "../indices.js";
import { type Operand, operandOf, transposed, wholeRows } from "../operand.js";
import { multiplyVector, planOf } from "../operations/product.js";
import { type Bundles, bundlesOf } from "./bundles.js";
import { codingOf } from "./coding.js";
import { asRuns, type Runs } from "./runs.js";
import { type Tiles, tilesFromTranspose } from "./tiles.js";

export type Layout = Runs | Tiles | Bundles | { readonly kind: "rows"; readonly csr: Csr };

/** A smaller matrix stays in the cache, where fewer bytes gain nothing. */
const LEAST_ENTRIES_FOR_TILES = 2 ** 18;
/** Fewer rows make too few bands for the threads. They are long too, so each reads x in order by itself. */
const LEAST_ROWS_FOR_TILES = 2 ** 12;
const LEAST_ENTRIES_FOR_BUNDLES = 2 ** 14;
/** The ends of longer rows cost little, and the plain product sums each in vector lanes. */
const LONGEST_MEAN_ROW = 28;
/** Packing counts the entries of each block of this area, so those must be fewer than the entries. */
const COUNTED_AREA = 2 ** 24;
/** A vector up to this size stays in the L2 cache. */
const CACHED_BYTES = 2 ** 19;
const CACHE_LINE = 64;
/** The pattern is judged by so many stretches of so many entries. */
const [STRETCHES, STRETCH] = [8, 2048];

/** Whether a product by rows or by columns meets a new cache line of a long vector at many of its entries. */
function isScattered({ dtype, cols, indices }: Csr): boolean {
  const { width, Storage } = elementOf(dtype);
  const valueBytes = width * Storage.BYTES_PER_ELEMENT;
  if (cols * valueBytes <= CACHED_BYTES) return false;

  let lines = 0;
  for (let k = 0; k < STRETCHES; k++) {
    const first = Math.floor(((k + 0.5) * (indices.length - STRETCH)) / STRETCHES);
    const stretch = (indices as Int32Array).subarray(first, first + STRETCH);
    lines += new Set(stretch.map((col) => (col * valueBytes) / CACHE_LINE)).size;
  }
  return lines > (STRETCHES * STRETCH) / 4;
}

/** Nothing if tiles would not pay. `stored` is the matrix or its transpose, and `columns` gives the transpose. */
function tryTiles(stored: Csr, rows: number, columns: () => Csr): Tiles | undefined {
  const entries = stored.indices.length;
  if (entries < LEAST_ENTRIES_FOR_TILES || stored.rows * stored.cols > COUNTED_AREA * entries) return undefined;
  if (rows < LEAST_ROWS_FOR_TILES || !isScattered(stored)) return undefined;

  const t = columns();
  return tilesFromTranspose(t, codingOf(t));
}

/** Nothing if bundles would not pay. */
function tryBundles(a: Csr): Bundles | undefined {
  const entries = a.indices.length;
  if (entries < LEAST_ENTRIES_FOR_BUNDLES || entries > LONGEST_MEAN_ROW * a.rows) return undefined;
  if (entries + 4 * a.rows > INT32_MAX) return undefined;

  // The plan of a regular pattern reads no indices at all, which even a table of values does not beat.
  if (segmentedShare(a.itype, planOf(a)) >= 0.5) return undefined;
  return bundlesOf(a, codingOf(a, STRETCH) && codingOf(a));
}

function byRows(csr: Csr): Layout {
  planOf(csr);
  return { kind: "rows", csr };
}

function inRowOrder(csr: Csr): Layout {
  return tryBundles(csr) ?? byRows(csr);
}

/** It may share the operand's values. */
export function layoutFor(given: Operand): Layout {
  const { dtype, rows, cols, indices } = given.csr;
  if (Math.max(rows, cols, 2 * indices.length) >= INT32_MAX) return byRows(wholeRows(given));

  // Integers and long doubles are bound by their arithmetic.
  const a = { ...given, csr: withIType(given.csr, "int32") };
  if (isInteger(dtype) || DTYPE_TABLE[dtype].bits > 64) return byRows(wholeRows(a));

  // A transposed record is the columns already. If those repeat, the rows do too.
  const isByColumns = a.transposed && a.csr.symmetry === "general" && !asRuns(a.csr);
  const columns = (): Csr => wholeRows(transposed(a));
  if (isByColumns) return tryTiles(a.csr, cols, columns) ?? inRowOrder(wholeRows(a));

  const whole = wholeRows(a);
  return asRuns(whole) ?? tryTiles(whole, whole.rows, columns) ?? inRowOrder(whole);
}

/** y = A·x. They do not overlap. */
export function multiplyPacked(layout: Layout, x: Raw, y: Raw): void {
  if (layout.kind === "runs") multiplyRuns(layout.heads, layout.rows, layout.starts, x, y);
  else if (layout.kind === "tiles") multiplyTiles({ ...layout, x, y });
  else if (layout.kind === "bundles") multiplyBundles({ ...layout, x, y });
  else multiplyVector(operandOf(layout.csr), x, y);
}
