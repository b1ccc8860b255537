// Checks of plain JavaScript arguments. `where` is the start of the message, such as "csr" or "csr: shape".
import { isFromAnotherCopy, TWO_COPIES } from "./copies.js";
import { NonzerosError } from "./errors.js";

const LONGEST_QUOTE = 40;

/** A short description of any value for a message. It calls none of the value's own conversions. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `an array of ${value.length}`;
  const tag = Object.prototype.toString.call(value).slice("[object ".length, -1);
  const kind = tag === "Object" ? "an object" : `${/^(A|E|I|O|L[A-Z])/.test(tag) ? "an" : "a"} ${tag}`;
  return isFromAnotherCopy(value) ? `${kind} from another copy of nonzeros (${TWO_COPIES})` : kind;
}

/** The error for a value of the wrong JavaScript type. */
export function typeError(where: string, found: unknown, expected: string): NonzerosError {
  return new NonzerosError("ERR_TYPE", `${where} is ${describe(found)}, but must be ${expected}`);
}

/** The error for a value that is not among those allowed. */
export function argumentError(where: string, found: unknown, expected: string): NonzerosError {
  return new NonzerosError("ERR_ARGUMENT", `${where} is ${describe(found)}, but must be ${expected}`);
}

/** A Set or a Map is none: it has no keys to refuse, and must not pass for "no options". */
export function isOptionsObject(value: unknown): value is object {
  return Object.prototype.toString.call(value) === "[object Object]";
}

const NO_OPTIONS = Object.freeze({});

/** Spreading an object drops what it inherits, such as defaults or a class's getters. Nothing drops from this copy. */
function ownCopyOf<T extends object>(options: T, known: readonly (keyof T)[]): Partial<T> {
  const copy: Partial<T> = {};
  for (const key of known) {
    const value = options[key];
    if (value !== undefined) copy[key] = value;
  }
  return copy;
}

function adviceForTaskOption(key: string): string {
  return key === "signal" || key === "onProgress" ? `; for ${key}, use the functions of "nonzeros/promises"` : "";
}

/**
 * The options, once it is sure that they are an object with no key but the `known` ones. `adviceFor` ends the message
 * about any other key.
 */
export function checkOptions<T extends object>(
  where: string,
  options: T | undefined,
  known: readonly (keyof T & string)[],
  adviceFor = adviceForTaskOption,
): Partial<T> {
  if (options === undefined) return NO_OPTIONS;
  if (!isOptionsObject(options)) throw argumentError(`${where}: options`, options, "an object");
  for (const key in options) {
    if (!known.includes(key)) {
      const message = `${where}: unknown option "${key}"; the options are ${known.join(", ")}${adviceFor(key)}`;
      throw new NonzerosError("ERR_ARGUMENT", message);
    }
  }
  return Object.getPrototypeOf(options) === Object.prototype ? options : ownCopyOf(options, known);
}

/** A copy of the items. Holes are refused: billions of them cost the caller nothing, and their copy the whole heap. */
export function checkItems<T>(where: string, list: ArrayLike<T>): T[] {
  const items: T[] = [];
  for (let k = 0, { length } = list; k < length; k++) {
    if (!(k in list)) throw new NonzerosError("ERR_TYPE", `${where} has a length of ${length}, but no item ${k}`);
    items.push(list[k]);
  }
  return items;
}

export function checkChoice<T>(where: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw argumentError(where, value, `one of ${choices.map(describe).join(", ")}`);
}

export function checkFlag(where: string, value: unknown, fallback: boolean): boolean {
  if (value === undefined) return fallback;
  if (typeof value !== "boolean") throw argumentError(where, value, "true or false");
  return value;
}

export function checkInteger(where: string, value: unknown, least = Number.MIN_SAFE_INTEGER): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return (value as number) + 0;
  throw argumentError(where, value, least < 0 ? "a whole number" : `a whole number, at least ${least}`);
}

export function checkNonNegative(where: string, value: unknown): number {
  if (typeof value === "number" && value >= 0) return value;
  throw argumentError(where, value, "a number, at least 0");
}

export function checkString(where: string, value: unknown): string {
  if (typeof value !== "string") throw argumentError(where, value, "a string");
  return value;
}

export function checkFunction<T>(where: string, value: T): NonNullable<T> {
  if (typeof value !== "function") throw argumentError(where, value, "a function");
  return value;
}
