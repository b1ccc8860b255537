// JavaScript drops the arguments that a function does not name, so `A.norm("fro", 1)` would lose its axis without a
// word. Public functions refuse such arguments here, apart from those that any callback is given.
import { checkOptions, describe, isOptionsObject } from "./arguments.js";
import { NonzerosError } from "./errors.js";

/** How a function refuses an extra argument. */
export interface Refusal {
  /** The way out, for the message. */
  readonly advice: string;
  /** Whether a whole number would mean something there, such as an axis, and so cannot pass for a callback's index. */
  readonly numbersMislead?: boolean;
}

const PLAIN: Refusal = { advice: "leave it out" };

/** For a function whose last parameter is its options. */
export const AFTER_OPTIONS: Refusal = { advice: "put all options in one object" };

/** The names of the options that have a value, or `undefined` if this is no options object. */
function optionsSetIn(value: unknown): string[] | undefined {
  if (!isOptionsObject(value)) return undefined;

  const names: string[] = [];
  for (const name in value) if (Reflect.get(value, name) !== undefined) names.push(name);
  return names;
}

function asksNothing(value: unknown): boolean {
  return value === undefined || value === null || optionsSetIn(value)?.length === 0;
}

/** `map`, `forEach`, `reduce` and their kin end a call with an item, its key, and the collection that holds it. */
export function endsWithCollection(args: readonly unknown[]): boolean {
  if (args.length < 3) return false;
  const [item, key, collection] = args.slice(-3);
  if (typeof collection !== "object" || collection === null) return false;

  if ("has" in collection && typeof collection.has === "function") return collection.has(key);
  const isKey = typeof key === "number" || typeof key === "string";
  return isKey && key in collection && Object.is(Reflect.get(collection, key), item);
}

/** `Array.from` and the methods of iterators end a call with an item and its index. */
function endsWithIndex(args: readonly unknown[], taken: number): boolean {
  const [item, index] = args.slice(-2);
  if (!Number.isInteger(index) || (index as number) < 0) return false;

  // The item is the last parameter, unless the function needs none, as in `Array.from({ length }, make)`.
  if (args.length === taken + 1) return item !== undefined;
  return args.length === taken + 2 && (taken === 0 || item === undefined);
}

/** The methods of Node's streams pass an item and `{ signal }`. */
function endsWithSignal(args: readonly unknown[]): boolean {
  return args.length === 2 && optionsSetIn(args[1])?.join() === "signal";
}

function refuseExtra(where: string, args: readonly unknown[], taken: number, refusal: Refusal): void {
  if (endsWithCollection(args) || endsWithSignal(args)) return;
  if (!refusal.numbersMislead && endsWithIndex(args, taken)) return;

  const position = args.findIndex((value, k) => k >= taken && !asksNothing(value));
  if (position < 0) return;

  const names = optionsSetIn(args[position]);
  const found = names ? `{ ${names.join(", ")} }` : describe(args[position]);
  const most = taken === 0 ? "none" : `only ${taken}`;
  throw new NonzerosError(
    "ERR_ARGUMENT",
    `${where}: argument ${position + 1} is ${found}, but ${where} takes ${most}; ${refusal.advice}`,
  );
}

/**
 * Refuses what follows the first `taken` arguments. Callers pass `arguments`, since a rest parameter would show in
 * their public type, and the type checker would then accept the very calls that this refuses.
 * A method that is called for each entry tests `arguments.length` first, so that the engine need not build the list.
 */
export function checkNoExtra(where: string, args: IArguments, taken: number, refusal = PLAIN): void {
  if (args.length > taken) refuseExtra(where, Array.from(args), taken, refusal);
}

/** For a function that takes options after its first `taken` arguments, and that can be a callback all the same. */
export function checkLaterOptions<Name extends string>(
  where: string,
  args: IArguments,
  taken: number,
  known: readonly Name[],
  refusal: Refusal,
): Partial<Record<Name, unknown>> {
  const options = args[taken];
  if (!isOptionsObject(options) || endsWithSignal(Array.from(args))) {
    checkNoExtra(where, args, taken, refusal);
    return {};
  }

  checkNoExtra(where, args, taken + 1, AFTER_OPTIONS);
  return checkOptions(where, options as Record<Name, unknown>, known);
}
