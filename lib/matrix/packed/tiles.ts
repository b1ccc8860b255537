// Tiles, for scattered patterns and for few distinct values. native/templates/packed/tiles.h describes them.
import { allocateArray } from "../../backend/allocate.js";
import { packTiles, tabulateValues } from "../../backend/generated/kernels.js";
import type { IndexArray, Raw } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { allocateOutput, allocateValues, subValues } from "../../vector/values.js";
import type { Csr } from "../csr.js";

export interface Tiles {
  readonly kind: "tiles";
  readonly dtype: DType;
  readonly rows: number;
  readonly cols: number;
  readonly entries: number;
  readonly bands: IndexArray;
  readonly offsets: IndexArray;
  readonly places: IndexArray;
  /** Each entry's, the table for the codes, or the one that all entries have. */
  readonly values: Raw;
  readonly codes: Uint8Array | null;
}

/** A matrix's values as places in a table. */
export interface Coding {
  readonly table: Raw;
  /** `null` if the table has one value. */
  readonly codes: Uint8Array | null;
}

/** As many as a byte can tell apart. */
const TABLE_SIZE = 256;

/** Nothing if there are too many distinct values among the first `count` entries. */
export function codingOf({ dtype, data, indices }: Csr, count = indices.length): Coding | undefined {
  const table = allocateValues(dtype, TABLE_SIZE);
  const codes = allocateArray(Uint8Array, count, false);
  const distinct = tabulateValues(dtype, count, data, table.raw, codes);

  if (distinct === 0) return undefined;
  return distinct === 1 ? { table: subValues(table, 0, 1).raw, codes: null } : { table: table.raw, codes };
}

/** The tiles of the matrix whose transpose is `t`. The coding, if there is one, is that of `t`. */
export function tilesFromTranspose(t: Csr, coding: Coding | undefined): Tiles {
  const { dtype } = t;
  const entries = t.indices.length;
  const places = allocateArray(Int32Array, entries, false);
  const codes = coding?.codes ? allocateArray(Uint8Array, entries, false) : null;
  const values = coding?.table ?? allocateOutput(dtype, entries).raw;

  const [from, to] = coding ? [null, null] : [t.data, values];
  const { bands, offsets } = packTiles(dtype, t, from, coding?.codes ?? null, places, to, codes);
  return { kind: "tiles", dtype, rows: t.cols, cols: t.rows, entries, bands, offsets, places, values, codes };
}
