import { argumentError, checkItems } from "../arguments.js";
import { NonzerosError } from "../errors.js";
import { checkNamed, type Variant } from "./options.js";

/** A few short axes can ask for more variants than the heap holds. */
const MOST_VARIANTS = 100_000;

function checkAxis(where: string, values: readonly unknown[]): unknown[] {
  if (!Array.isArray(values)) throw argumentError(where, values, "an array");
  return checkItems(where, values).map((value, k) => {
    if (["string", "number", "bigint", "boolean"].includes(typeof value)) return value;
    throw argumentError(`${where}[${k}]`, value, "a string, a number or a boolean, as it goes into a file's name");
  });
}

/**
 * One variant for each way to pick a value from every axis. The last axis varies fastest.
 * `combinations({ itype: ["int32"], dtype: ["float64"] })` has the suffix `_int32_float64`.
 */
export function combinations(axes: Readonly<Record<string, readonly unknown[]>>): Variant[] {
  let variants: Variant[] = [{ suffix: "", context: {} }];
  for (const [name, given] of Object.entries(checkNamed("combinations: the axes", axes))) {
    const values = checkAxis(`combinations: ${name}`, given);
    if (variants.length * values.length > MOST_VARIANTS)
      throw new NonzerosError("ERR_LIMIT", `combinations: ${name} makes it more than ${MOST_VARIANTS} variants`);
    variants = variants.flatMap(({ suffix, context }) =>
      values.map((value) => ({ suffix: `${suffix}_${value}`, context: { ...context, [name]: value } })),
    );
  }
  return variants;
}
