// One kernel call on WebAssembly: copy the inputs in, call, copy the outputs out, and release everything.

import type { KernelArray } from "../../dtype/raw.js";
import { NonzerosError } from "../../errors.js";
import type { Allocator, KernelFunction, SlotRole } from "../backend.js";
import { LAYOUTS } from "../generated/layouts.js";
import { DONE, NO_ARRAY } from "../generated/shared.js";
import { classNumberOf, type Instance } from "./instance.js";
import { ResidentArray } from "./resident-array.js";

/** An array that is in the module's memory for this call only. */
interface Copy {
  readonly array: KernelArray;
  readonly pointer: number;
  readonly role: SlotRole;
}

function passArray(instance: Instance, slot: number, role: SlotRole, value: unknown, copies: Copy[]): void {
  if (value instanceof ResidentArray) {
    instance.writeSlot(slot, value.byteLength, value.pointer, value.arrayClass);
    return;
  }

  const arrayClass = classNumberOf(value);
  if (arrayClass === NO_ARRAY) {
    instance.writeSlot(slot, 0, 0, NO_ARRAY);
    return;
  }

  const array = value as KernelArray;
  const pointer = instance.allocate(array.byteLength);
  copies.push({ array, pointer, role });
  if (role !== "out") instance.copyIn(pointer, array);
  instance.writeSlot(slot, array.byteLength, pointer, arrayClass);
}

function copyBack(instance: Instance, { array, pointer, role }: Copy): void {
  // Another thread may have set the cancel flag meanwhile, so only the progress goes back.
  if (role === "control") instance.copyOut(pointer + DONE * array.BYTES_PER_ELEMENT, array.subarray(DONE));
  else if (role !== "in") instance.copyOut(pointer, array);
}

function takeOutput(instance: Instance, slot: number, role: SlotRole, allocate: Allocator): unknown {
  const { number, pointer, arrayClass } = instance.readSlot(slot);
  if (role === "returned") return number;
  if (pointer === 0) return undefined;
  const array = allocate(arrayClass, number, false);
  instance.copyOut(pointer, array);
  return array;
}

/** A result that no WebAssembly memory could hold is past a limit, as it is for the addon, not just out of memory. */
function checkAddressable(bytes: number): void {
  if (bytes >= 2 ** 32)
    throw new NonzerosError("ERR_LIMIT", `the result needs an array of ${bytes} bytes, but WebAssembly has 4 GiB`);
}

export function callKernel(
  instance: Instance,
  kernel: number,
  values: Parameters<KernelFunction>,
): ReturnType<KernelFunction> {
  const { slots } = LAYOUTS[kernel];
  const copies: Copy[] = [];
  const outputs: number[] = [];
  let next = 1;
  try {
    for (const [slot, [, role]] of slots.entries()) {
      if (role === "result" || role === "returned") {
        instance.writeSlot(slot, 0, 0, NO_ARRAY);
        outputs.push(slot);
        continue;
      }
      const value = values[next++];
      if (role === "number") instance.writeSlot(slot, typeof value === "number" ? value : Number.NaN, 0, NO_ARRAY);
      else passArray(instance, slot, role, value, copies);
    }
    const failure = instance.call(kernel, typeof values[0] === "number" ? values[0] : -1);
    if (failure !== 0) {
      for (const slot of outputs.filter((output) => slots[output][1] === "result"))
        checkAddressable(instance.readSlot(slot).number);
      return failure;
    }
    const results = outputs.map((slot) => takeOutput(instance, slot, slots[slot][1], values[next] as Allocator));
    for (const copy of copies) copyBack(instance, copy);
    return results;
  } finally {
    for (const { pointer } of copies) instance.release(pointer);
    for (const slot of outputs) instance.release(instance.readSlot(slot).pointer);
  }
}
