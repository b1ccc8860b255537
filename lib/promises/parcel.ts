// Any argument or result, in a form that postMessage can carry. Both ends run the same version of the library.
import { checkItems, typeError } from "../arguments.js";
import { allocateArray } from "../backend/allocate.js";
import { isFromAnotherCopy } from "../copies.js";
import { type ArrayClass, truthful, typedArrayName } from "../dtype/raw.js";
import { NonzerosError } from "../errors.js";
import { checkVector } from "../vector/given.js";
import { CROSSINGS } from "./classes.js";

export interface Parcel {
  /** An instance of one of our classes is a Map from its number in `CROSSINGS` to its contents. */
  readonly packed: unknown;
  readonly transfer: ArrayBuffer[];
}

/** A smaller buffer may be a constant of the library's, or part of a pool. */
const LEAST_TRANSFER = 1 << 16;
/** The deepest lazy expression takes two levels for each of its 500. Much more would overflow a stack. */
const MOST_LEVELS = 1024;

function classNamed(name: string): ArrayClass<Uint8Array> {
  return Reflect.get(globalThis, name);
}

function copyOf(where: string, given: Uint8Array, className: string): Uint8Array {
  const array = truthful(given);
  checkVector(`${where}: an argument`, array);
  const copy = allocateArray(classNamed(className), array.length);
  copy.set(array);
  return copy;
}

/** Keeps what is shared within the value shared. */
function onceEach(convert: (value: object) => unknown): (value: unknown) => unknown {
  const done = new Map<object, unknown>();
  return (value) => {
    if (typeof value !== "object" || value === null) return value;
    if (!done.has(value)) {
      // Marked first, so that a value which holds itself ends the recursion.
      done.set(value, undefined);
      done.set(value, convert(value));
    }
    return done.get(value);
  };
}

/** With "copy", the parcel shares no memory with the value. With "move", sending it takes the value's memory away. */
export function pack(where: string, whole: unknown, mode: "copy" | "move"): Parcel {
  const buffers = new Set<ArrayBuffer>();
  let levels = 0;

  function packAny(value: unknown): unknown {
    if (levels > MOST_LEVELS) throw new NonzerosError("ERR_LIMIT", `${where}: an argument is nested too deeply`);
    if (typeof value !== "function" && typeof value !== "symbol") {
      levels++;
      const packed = packObject(value);
      levels--;
      return packed;
    }
    const advice = "Use the synchronous API for an operator made of functions, and onProgress for onIteration.";
    throw new NonzerosError("ERR_ARGUMENT", `${where}: a ${typeof value} cannot be sent to another thread. ${advice}`);
  }

  const packObject = onceEach((value) => {
    const className = typedArrayName(value);
    if (className !== undefined) {
      const array = mode === "copy" ? copyOf(where, value as Uint8Array, className) : (value as Uint8Array);
      if (array.buffer.byteLength >= LEAST_TRANSFER) buffers.add(array.buffer as ArrayBuffer);
      return array;
    }
    if (Array.isArray(value)) return checkItems(`${where}: an array`, value).map(packAny);
    const tag = Object.prototype.toString.call(value);
    if (tag === "[object ArrayBuffer]") return (value as ArrayBuffer).slice(0);
    for (const [number, crossing] of CROSSINGS.entries()) {
      const contents = crossing.contents(value);
      if (contents !== undefined) return new Map([[number, packAny(contents)]]);
    }
    if (isFromAnotherCopy(value)) throw typeError(`${where}: an argument`, value, "one of this copy's");
    // Every operation refuses any other kind of object, and a caller's Map must not pass for one of ours.
    if (tag !== "[object Object]") return new Set();
    const entries: [string, unknown][] = [];
    for (const key in value) entries.push([key, packAny(Reflect.get(value, key))]);
    return Object.fromEntries(entries);
  });

  return { packed: packAny(whole), transfer: [...buffers] };
}

/** Arrays and objects are made anew, since a message arrives in Node's own realm, which under Jest is not the caller's. */
export function unpack(packed: unknown): unknown {
  const unpackAny: (value: unknown) => unknown = onceEach((value) => {
    if (Array.isArray(value)) return Array.from(value, unpackAny);
    const className = typedArrayName(value);
    if (className !== undefined) {
      const { buffer, byteOffset, length } = value as Uint8Array;
      return new (classNamed(className))(buffer, byteOffset, length);
    }
    const tag = Object.prototype.toString.call(value);
    if (tag === "[object Map]") {
      const [[number, contents]] = value as Map<number, unknown>;
      return CROSSINGS[number].revive(unpackAny(contents));
    }
    if (tag !== "[object Object]") return value;
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, unpackAny(each)]));
  });
  return unpackAny(packed);
}
