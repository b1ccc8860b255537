// Tiles, for scattered patterns. native/templates/packed/tiles.h describes them.
import { allocateArray } from "../../backend/allocate.js";
import { packTiles } from "../../backend/generated/kernels.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { Csr } from "../csr.js";
import { type Coding, type PackedValues, roomForValues } from "./coding.js";

export interface Tiles extends PackedValues {
  readonly kind: "tiles";
  readonly rows: number;
  readonly cols: number;
  readonly bands: IndexArray;
  readonly offsets: IndexArray;
  readonly places: IndexArray;
}

/** The tiles of the matrix whose transpose is `t`. The coding, if there is one, is that of `t`. */
export function tilesFromTranspose(t: Csr, coding: Coding | undefined): Tiles {
  const packed = roomForValues(t, coding);
  const places = allocateArray(Int32Array, packed.entries, false);

  const [from, to] = coding ? [null, null] : [t.data, packed.values];
  const { bands, offsets } = packTiles(t.dtype, t, from, coding?.codes ?? null, places, to, packed.codes);
  return { ...packed, kind: "tiles", rows: t.cols, cols: t.rows, bands, offsets, places };
}
