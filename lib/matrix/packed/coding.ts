// How tiles and bundles keep their values: see native/templates/packed/value_storage.h.
import { allocateArray } from "../../backend/allocate.js";
import { tabulateValues } from "../../backend/generated/kernels.js";
import type { Raw } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { allocateOutput, allocateValues, subValues } from "../../vector/values.js";
import type { Csr } from "../csr.js";

export interface PackedValues {
  readonly dtype: DType;
  readonly entries: number;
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

/** A kernel must fill the values, unless they are a table, and the codes. */
export function roomForValues({ dtype, indices }: Csr, coding: Coding | undefined): PackedValues {
  const entries = indices.length;
  const values = coding?.table ?? allocateOutput(dtype, entries).raw;
  return { dtype, entries, values, codes: coding?.codes ? allocateArray(Uint8Array, entries, false) : null };
}
