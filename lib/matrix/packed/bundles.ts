// Bundles, for rows of uneven lengths and for few distinct values. native/templates/packed/bundles.h describes them.
import { packBundles } from "../../backend/generated/kernels.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { Csr } from "../csr.js";
import { type Coding, type PackedValues, roomForValues } from "./coding.js";

export interface Bundles extends PackedValues {
  readonly kind: "bundles";
  readonly rows: number;
  readonly cols: number;
  readonly windows: IndexArray;
  readonly words: IndexArray;
}

export function bundlesOf(a: Csr, coding: Coding | undefined): Bundles {
  const packed = roomForValues(a, coding);
  const [from, to] = coding ? [null, null] : [a.data, packed.values];
  const { windows, words } = packBundles(a.dtype, a, from, coding?.codes ?? null, to, packed.codes);
  return { ...packed, kind: "bundles", rows: a.rows, cols: a.cols, windows, words };
}
