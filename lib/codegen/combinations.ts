import { argumentError } from "../arguments.js";
import type { Variant } from "./options.js";

/**
 * One variant for each way to pick a value from every axis. The last axis varies fastest.
 * `combinations({ itype: ["int32"], dtype: ["float64"] })` has the suffix `_int32_float64`.
 */
export function combinations(axes: Readonly<Record<string, readonly unknown[]>>): Variant[] {
  let variants: Variant[] = [{ suffix: "", context: {} }];
  for (const [name, values] of Object.entries(axes)) {
    if (!Array.isArray(values)) throw argumentError(`combinations: ${name}`, values, "an array");
    variants = variants.flatMap(({ suffix, context }) =>
      values.map((value) => ({ suffix: `${suffix}_${value}`, context: { ...context, [name]: value } })),
    );
  }
  return variants;
}
