// Which rows or columns a caller means.

import { argumentError, checkInteger, checkOptions, describe, isOptionsObject, typeError } from "../arguments.js";
import { allocateArray } from "../backend/allocate.js";
import { fillRange } from "../backend/generated/kernels.js";
import { counted } from "../counted.js";
import type { IndexArray } from "../dtype/raw.js";
import type { IType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { elementOf } from "../vector/element.js";
import { checkVector, isVector, WideStorage } from "../vector/given.js";
import type { VectorInput } from "../vector/types.js";
import { castValues, readValue } from "../vector/values.js";
import { allocateIndices, type IndexInput, indexValues } from "./indices.js";
import { type Axis, checkIndex, indexError } from "./shape.js";

/** As a Python slice: `stop` is left out, and a negative `start` or `stop` counts from the end. */
export interface Slice {
  readonly start?: number | null;
  readonly stop?: number | null;
  readonly step?: number | null;
}

/** One truthy or falsy item for each row or column. */
export interface Mask {
  readonly mask: ArrayLike<unknown> | VectorInput;
}

/** One row or column, a list of them (in its order, repeats allowed), a slice, a mask, or `null` for all. */
export type Selector = number | IndexInput | Slice | Mask | readonly boolean[] | null;

/** Checked indices as numbers, whatever the itype. */
export type Coordinates = Float64Array;

export interface Range {
  readonly start: number;
  readonly step: number;
  readonly length: number;
}

export type Selection = Range | Coordinates;

export function isRange(selection: Selection): selection is Range {
  return !ArrayBuffer.isView(selection);
}

export function everything(size: number): Range {
  return { start: 0, step: 1, length: size };
}

/** Whether so many lines are worth finding one by one, instead of going through all `size` of them. */
export function isFew(count: number, size: number): boolean {
  return 16 * count <= size;
}

export function selected(selection: Selection, k: number): number {
  return isRange(selection) ? selection.start + k * selection.step : selection[k];
}

export function allocateCoordinates(length: number): Coordinates {
  return allocateArray(Float64Array, length);
}

/** A list of indices below `size`, or a single one. */
export function checkCoordinates(
  where: string,
  value: unknown,
  size: number,
  axis: Axis,
  name = `${axis}s`,
): Coordinates {
  const given = checkVector(`${where}: ${name}`, typeof value === "number" ? [value] : value);
  const list = value as ArrayLike<unknown>;
  const isIndexable = ArrayBuffer.isView(value) || Array.isArray(value);
  const coordinates = allocateCoordinates(given.length);
  for (let k = 0; k < coordinates.length; k++) {
    const found = isIndexable ? list[k] : given.dtype ? readValue(given, k) : value;
    const index = typeof found === "bigint" ? Number(found) : (found as number);
    if (!Number.isInteger(index) || index < 0 || index >= size)
      throw indexError(`${where}: ${name}[${k}]`, found, size, axis);
    coordinates[k] = index;
  }
  return coordinates;
}

function checkSlice(where: string, slice: Slice, size: number): Range {
  const { start, stop, step: givenStep } = checkOptions(where, slice, ["start", "stop", "step"]);
  const step = checkInteger(`${where}.step`, givenStep ?? 1);
  if (step === 0) throw argumentError(`${where}.step`, step, "a whole number other than 0");
  const [lowest, highest] = step > 0 ? [0, size] : [-1, size - 1];
  const bound = (name: string, given: unknown, fallback: number): number => {
    if (given === undefined || given === null) return fallback;
    if (typeof given !== "number" || Math.trunc(given) !== given)
      throw indexError(`${where}.${name}`, given, size, "row");
    return Math.max(lowest, Math.min(given < 0 ? given + size : given, highest));
  };
  const first = bound("start", start, step > 0 ? lowest : highest);
  const length = Math.max(0, Math.ceil((bound("stop", stop, step > 0 ? highest : lowest) - first) / step));
  return length === 0 ? everything(0) : { start: first, step: length > 1 ? step : 1, length };
}

/** Ranges need no table to select by, so a list that is one becomes one. */
function simplified(list: Coordinates): Selection {
  const step = list.length > 1 ? list[1] - list[0] : 1;
  let isEven = step !== 0;
  for (let k = 2; isEven && k < list.length; k++) isEven = list[k] === list[0] + k * step;
  return isEven ? { start: list[0] ?? 0, step, length: list.length } : list;
}

function checkMask(where: string, mask: unknown, size: number, axis: Axis): Coordinates {
  const given = checkVector(where, mask);
  if (given.length !== size)
    throw new NonzerosError(
      "ERR_SHAPE",
      `${where} has ${counted(given.length, "item")}, but the matrix has ${counted(size, axis)}`,
    );

  // A complex or long double value is an object, which would be truthy even if it is zero.
  const wide = WideStorage.contents(mask);
  const items = given.dtype ? given.raw : given.list;
  const chosen = allocateCoordinates(size);
  let count = 0;
  for (let k = 0; k < size; k++)
    if (wide ? !elementOf(wide.dtype).isZero(readValue(wide, k)) : items[k]) chosen[count++] = k;
  return chosen.slice(0, count);
}

function checkBooleans(where: string, list: readonly unknown[], size: number, axis: Axis): Coordinates {
  const stray = list.length === size ? list.findIndex((item) => typeof item !== "boolean") : -1;
  if (stray >= 0) throw typeError(`${where}[${stray}]`, list[stray], "true or false, as the first item is");
  return checkMask(where, list, size, axis);
}

/** `name` is that of the argument, if it is not called after its axis. */
export function checkSelector(where: string, selector: unknown, size: number, axis: Axis, name?: string): Selection {
  if (selector === null || selector === undefined) return everything(size);

  const argument = `${where}: ${name ?? `${axis}s`}`;
  if (Array.isArray(selector) && typeof selector[0] === "boolean")
    return simplified(checkBooleans(argument, selector, size, axis));
  if (isVector(selector)) return simplified(checkCoordinates(where, selector, size, axis, name));
  if (isOptionsObject(selector) && "mask" in selector) {
    const { mask } = checkOptions(argument, selector, ["mask"]);
    return simplified(checkMask(`${argument}.mask`, mask, size, axis));
  }
  if (describe(selector) === "an object") return checkSlice(argument, selector, size);
  if (typeof selector === "object")
    throw typeError(argument, selector, "a number, an array, { start, stop, step }, { mask } or null");
  return { start: checkIndex(where, selector, size, axis, name), step: 1, length: 1 };
}

/** Each of 0 … size − 1 once, or `null` for that order itself. */
export function checkPermutation(where: string, selector: unknown, size: number, axis: Axis, name?: string): Selection {
  const order = checkSelector(where, selector, size, axis, name);
  if (order.length !== size) {
    throw new NonzerosError(
      "ERR_SHAPE",
      `${where}: the order of the ${axis}s has ${counted(order.length, "entry")}, but must have ${size}`,
    );
  }
  if (isRange(order)) return order;
  const isSeen = new Uint8Array(size);
  for (const index of order) {
    if (isSeen[index])
      throw new NonzerosError("ERR_ARGUMENT", `${where}: ${axis} ${index} appears twice, so this is no permutation`);
    isSeen[index] = 1;
  }
  return order;
}

/** The indices that `inner` picks among those of `outer`. */
export function compose(outer: Selection, inner: Selection): Selection {
  if (isRange(outer) && isRange(inner)) {
    return { start: selected(outer, inner.start), step: outer.step * inner.step, length: inner.length };
  }
  return allocateCoordinates(inner.length).map((_, k) => selected(outer, selected(inner, k)));
}

/** One more than the greatest index. */
export function extentOf(selection: Selection): number {
  if (!isRange(selection)) return selection.reduce((extent, index) => Math.max(extent, index + 1), 0);
  return selection.length === 0 ? 0 : Math.max(selection.start, selected(selection, selection.length - 1)) + 1;
}

/** Gives the last place of an index in the selection, or −1. */
export function placeFinder(selection: Selection): (index: number) => number {
  if (isRange(selection)) {
    return (index) => {
      const place = (index - selection.start) / selection.step;
      return Number.isInteger(place) && place >= 0 && place < selection.length ? place + 0 : -1;
    };
  }
  const places = new Map<number, number>();
  for (const [place, index] of selection.entries()) places.set(index, place);
  return (index) => places.get(index) ?? -1;
}

export function toIndexArray(selection: Selection, itype: IType): IndexArray {
  const { length } = selection;
  if (!isRange(selection)) return castValues({ dtype: "float64", raw: selection, length }, itype).raw as IndexArray;
  const indices = allocateIndices(itype, length);
  fillRange(itype, length, selection.start, selection.step, indices);
  return indices;
}

export function toCoordinates(indices: IndexArray): Coordinates {
  return castValues(indexValues(indices), "float64").raw as Coordinates;
}

/** The first place in a sorted list whose value is at least `index`. */
export function rankIn(sorted: Coordinates | IndexArray, index: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (sorted[middle] < index) low = middle + 1;
    else high = middle;
  }
  return low;
}
