// Numbers for labels, in the order in which they first appear.
import { allocateInts } from "../linalg/ordering/permutations.js";

/** The name of a vertex. 1, "1" and 1n are three names. */
export type Label = string | number | bigint;

/** A Map holds at most 2^24 keys. */
const MAP_CAPACITY = 2 ** 24 - 1;

export class Numbering {
  readonly labels: Label[] = [];
  /** For small whole numbers, which most ids are: one more than the label's number, or 0. */
  readonly #table: Int32Array;
  readonly #maps = [new Map<Label, number>()];

  constructor(edges: number) {
    this.#table = allocateInts(Math.min(2 * edges + 2, 2 ** 28));
  }

  numberOf(label: Label): number {
    if (typeof label === "number" && label >>> 0 === label && label < this.#table.length) {
      if (this.#table[label] === 0) {
        this.labels.push(label);
        this.#table[label] = this.labels.length;
      }
      return this.#table[label] - 1;
    }

    for (const map of this.#maps) {
      const number = map.get(label);
      if (number !== undefined) return number;
    }

    if (this.#maps[0].size === MAP_CAPACITY) this.#maps.unshift(new Map());
    this.#maps[0].set(label, this.labels.length);
    this.labels.push(label);
    return this.labels.length - 1;
  }
}
