// Words for what the kernel parse_entries finds wrong with a line.
import { describe } from "../arguments.js";
import { type DType, isComplex } from "../dtype/table.js";
import type { Shape } from "../matrix/shape.js";

/** In the order of `field_problem`. */
export const PROBLEMS = ["none", "missing", "extra", "notANumber", "notWhole", "outOfRange", "notHeld"] as const;
export type Problem = (typeof PROBLEMS)[number];

/** What each line of entries holds. */
export interface EntryLayout {
  /** Row and column, a row alone, or neither. */
  readonly indexFields: number;
  /** Real and imaginary parts, one value, or none. */
  readonly valueFields: number;
  readonly shape: Shape;
  /** The line that gave the shape. */
  readonly shapeLine: number;
}

function fieldNames({ indexFields, valueFields }: EntryLayout): string[] {
  const values = valueFields === 2 ? ["real part", "imaginary part"] : ["value"];
  return [...["row", "column"].slice(0, indexFields), ...values.slice(0, valueFields)];
}

export function describeProblem(
  problem: Problem,
  field: number,
  line: string,
  layout: EntryLayout,
  dtype: DType,
): string {
  const fields = line
    .replace(/%.*/, "")
    .split(/[ \t]+/)
    .filter(Boolean);
  const names = fieldNames(layout);
  const [name, text] = [names[field], fields[field]?.slice(0, 60)];
  switch (problem) {
    case "missing":
    case "extra":
      return `the line has ${fields.length} fields, but an entry has ${names.length} (${names.join(", ")})`;
    case "notANumber":
      return `the ${name} ${describe(text)} is not a number`;
    case "notWhole":
      return `the ${name} ${text} is not a whole number`;
    case "outOfRange": {
      const hint = Number(text) === 0 ? "; indices start at 1" : "";
      return `${name} ${text} is outside the ${layout.shape[field]} ${name}s that line ${layout.shapeLine} declares${hint}`;
    }
    default: {
      const needs = field > layout.indexFields && !isComplex(dtype) ? "a complex" : "another";
      return `${dtype} cannot hold the ${name} ${text}; read the file with ${needs} dtype`;
    }
  }
}
