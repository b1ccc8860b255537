import { allocateArray } from "../../backend/allocate.js";
import type { Coordinates } from "../selection.js";

const NONE = -1;

/**
 * Finds triplets by position in O(1), whatever the shape and however long their row: a chained hash table.
 * It indexes arrays that its owner keeps, up to their length.
 */
export class PositionTable {
  readonly #row: Coordinates;
  readonly #col: Coordinates;
  readonly #first: Int32Array;
  readonly #next: Int32Array;
  readonly #mask: number;

  constructor(row: Coordinates, col: Coordinates, count: number) {
    this.#row = row;
    this.#col = col;
    this.#mask = 2 ** Math.ceil(Math.log2(Math.max(row.length, 8))) - 1;
    this.#first = allocateArray(Int32Array, this.#mask + 1).fill(NONE);
    this.#next = allocateArray(Int32Array, row.length);
    for (let k = count - 1; k >= 0; k--) this.insert(k);
  }

  /** Neighbouring columns get neighbouring buckets, as assembly visits them together. */
  #bucket(i: number, j: number): number {
    const high = i < 2 ** 32 && j < 2 ** 32 ? 0 : (i / 2 ** 32) ^ Math.imul(j / 2 ** 32, 0x27d4eb2f);
    let hash = Math.imul(i, 0x9e3779b1) ^ Math.imul((j >>> 3) ^ high, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
    return ((hash ^ (hash >>> 15)) + (j & 7)) & this.#mask;
  }

  /** The first triplet at (i, j), or the next after the one numbered `after`; −1 if there is none. */
  find(i: number, j: number, after = NONE): number {
    let k = after === NONE ? this.#first[this.#bucket(i, j)] : this.#next[after];
    while (k !== NONE && (this.#col[k] !== j || this.#row[k] !== i)) k = this.#next[k];
    return k;
  }

  insert(k: number): void {
    const bucket = this.#bucket(this.#row[k], this.#col[k]);
    this.#next[k] = this.#first[bucket];
    this.#first[bucket] = k;
  }

  remove(k: number): void {
    const bucket = this.#bucket(this.#row[k], this.#col[k]);
    let before = this.#first[bucket];
    if (before === k) {
      this.#first[bucket] = this.#next[k];
      return;
    }
    while (this.#next[before] !== k) before = this.#next[before];
    this.#next[before] = this.#next[k];
  }
}
