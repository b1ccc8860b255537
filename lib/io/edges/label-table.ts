// The labels that have been met, as bytes. native/templates/split/label_table.h has the layout.
import { allocateArray } from "../../backend/allocate.js";
import { moveLabels } from "../../backend/generated/kernels.js";
import { NonzerosError } from "../../errors.js";
import { decodeLines } from "../text/encoding.js";
import { LF } from "../text/reader.js";

const FIRST_CAPACITY = 1 << 10;
/** A slot takes two doubles. */
const SLOT_WIDTH = 2;
const DECODED_BYTES = 1 << 20;

/** Past these, the strings would exhaust JavaScript's heap, which ends the process. */
const MOST_LABELS = 2 ** 26;
const MOST_BYTES = 2 ** 30;

export class LabelTable {
  readonly seed = Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);
  capacity = FIRST_CAPACITY;
  slots = new Float64Array(SLOT_WIDTH * FIRST_CAPACITY);
  pool = new Uint8Array();
  count = 0;
  bytes = 0;

  constructor(private readonly file: string) {}

  /** The part of the pool that is in use, with room for all the labels of a text so long. */
  poolFor(textBytes: number): Uint8Array {
    const needed = this.bytes + textBytes + 1;
    if (this.pool.length < needed) {
      const larger = allocateArray(Uint8Array, needed + this.bytes);
      larger.set(this.pool.subarray(0, this.bytes));
      this.pool = larger;
    }
    return this.pool.subarray(0, needed);
  }

  /** Takes the counts that the kernel gives back. */
  update(count: number, bytes: number): void {
    this.count = count;
    this.bytes = bytes;
    if (count <= MOST_LABELS && bytes <= MOST_BYTES) return;

    const reason = `it has ${count} labels of ${bytes} bytes, but at most 2^26 labels and 2^30 bytes can become strings`;
    throw new NonzerosError("ERR_LIMIT", `${this.file}: ${reason}; number the vertices, and use readMatrix`, {
      file: this.file,
    });
  }

  grow(): void {
    const capacity = 2 * this.capacity;
    const slots = allocateArray(Float64Array, SLOT_WIDTH * capacity, false);
    moveLabels(this.seed, this.capacity, this.slots, capacity, slots);
    this.capacity = capacity;
    this.slots = slots;
  }

  strings(): string[] {
    const labels: string[] = [];
    for (let begin = 0; begin < this.bytes; ) {
      const end = this.pool.indexOf(LF, Math.min(begin + DECODED_BYTES, this.bytes - 1));
      for (const label of decodeLines(this.pool.subarray(begin, end))) labels.push(label);
      begin = end + 1;
    }
    return labels;
  }
}
