import { checkFits } from "../../backend/allocate.js";
import { bytesOf } from "../../dtype/raw.js";
import { NonzerosError } from "../../errors.js";
import { type Element, elementOf, type Scalar } from "../../vector/element.js";
import { allocateValues, subValues, type Values } from "../../vector/values.js";
import { INT32_MAX } from "../indices.js";
import { allocateCoordinates, type Coordinates } from "../selection.js";
import type { Edits } from "./edits.js";
import { PositionTable } from "./position-table.js";

const LEAST_CAPACITY = 16;

/** Entries in no order, at distinct positions if they are to be found. Finding, adding and removing one each take O(1). */
export class EntryList {
  count: number;
  readonly element: Element;
  #row: Coordinates;
  #col: Coordinates;
  #values: Values;
  /** Built on first need, so that bulk work never pays for it. */
  #table?: PositionTable;

  /** Takes the arrays over. */
  constructor({ row, col, values }: Edits) {
    this.count = row.length;
    this.element = elementOf(values.dtype);
    this.#row = row;
    this.#col = col;
    this.#values = values;
  }

  /** The entries themselves, valid until the next change. */
  get contents(): Edits {
    const { count } = this;
    return {
      row: this.#row.subarray(0, count),
      col: this.#col.subarray(0, count),
      values: subValues(this.#values, 0, count),
    };
  }

  /** With spare room and the table. */
  get byteLength(): number {
    const tableBytes = this.#table ? 8 * this.#row.length : 0;
    return this.#row.byteLength + this.#col.byteLength + this.#values.raw.byteLength + tableBytes;
  }

  /** Moves the entries to arrays with room for exactly `capacity`. */
  setCapacity(capacity: number): void {
    if (capacity > INT32_MAX)
      throw new NonzerosError("ERR_LIMIT", `an LL matrix holds at most 2^31 − 1 entries, not ${capacity}`);
    checkFits(capacity, 24 + this.element.width * this.element.Storage.BYTES_PER_ELEMENT);
    const old = this.contents;
    const row = allocateCoordinates(capacity);
    const col = allocateCoordinates(capacity);
    const values = allocateValues(old.values.dtype, capacity);
    row.set(old.row);
    col.set(old.col);
    bytesOf(values.raw).set(bytesOf(old.values.raw));

    this.#row = row;
    this.#col = col;
    this.#values = values;
    this.#table = undefined;
  }

  /** After this, so many more entries can be appended without failing. */
  reserve(more: number): void {
    if (this.count + more <= this.#row.length) return;
    this.setCapacity(Math.max(this.count + more, Math.min(2 * this.#row.length, INT32_MAX), LEAST_CAPACITY));
  }

  find(i: number, j: number): number {
    this.#table ??= new PositionTable(this.#row, this.#col, this.count);
    return this.#table.find(i, j);
  }

  read(k: number): Scalar {
    return this.element.read(this.#values.raw, k);
  }

  write(k: number, value: Scalar): void {
    this.element.write(this.#values.raw, k, value);
  }

  append(i: number, j: number, value: Scalar): void {
    this.reserve(1);
    const k = this.count++;
    this.#row[k] = i;
    this.#col[k] = j;
    this.write(k, value);
    this.#table?.insert(k);
  }

  /** The last entry takes its place. */
  remove(k: number): void {
    const last = --this.count;
    this.#table?.remove(k);
    if (k === last) return;
    this.#table?.remove(last);
    this.#row[k] = this.#row[last];
    this.#col[k] = this.#col[last];
    const { width } = this.element;
    this.#values.raw.copyWithin(k * width, last * width, (last + 1) * width);
    this.#table?.insert(k);
  }
}
