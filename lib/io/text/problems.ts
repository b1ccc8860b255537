// Words for what the kernel parse_entries finds wrong with a line.

import { describe } from "../../arguments.js";
import type { FieldProblem } from "../../backend/generated/shared.js";
import { counted } from "../../counted.js";
import { type DType, isComplex } from "../../dtype/table.js";
import type { Shape } from "../../matrix/shape.js";

/** What each line of entries holds. */
export interface EntryLayout {
  /** Row and column, a row alone, or neither. */
  readonly indexFields: number;
  /** The numbers in a value: real and imaginary parts, one, or none. */
  readonly valueFields: number;
  /** The values on a line. */
  readonly width: number;
  readonly indexBase: number;
  readonly shape: Shape;
  /** What gave the shape, such as "line 3 declares". */
  readonly shapeSource: string;
}

/** The numbers that a value takes, by the file's field. */
export const VALUE_FIELDS = { pattern: 0, real: 1, integer: 1, complex: 2 } as const;

/** The simplest layout: one number on each line. */
export const LONE_NUMBERS: EntryLayout = {
  indexFields: 0,
  valueFields: 1,
  width: 1,
  indexBase: 0,
  shape: [0, 0],
  shapeSource: "",
};

function fieldName({ indexFields, valueFields }: EntryLayout, field: number): string {
  if (field < indexFields) return field === 0 ? "row" : "column";
  return valueFields < 2 ? "value" : (field - indexFields) % 2 === 0 ? "real part" : "imaginary part";
}

/** `fields` are those of the line at fault. */
export function describeProblem(
  problem: FieldProblem,
  field: number,
  fields: readonly string[],
  layout: EntryLayout,
  dtype: DType,
): string {
  const [name, text] = [fieldName(layout, field), fields[field]?.slice(0, 60)];
  switch (problem) {
    case "missing":
    case "extra": {
      if (layout.width > 1)
        return `the line has ${counted(fields.length, "number")}, but a row has ${layout.width * layout.valueFields}`;
      const names = Array.from({ length: layout.indexFields + layout.valueFields }, (_, k) => fieldName(layout, k));
      return `the line has ${counted(fields.length, "field")}, but an entry has ${names.length} (${names.join(", ")})`;
    }
    case "not-a-number":
      return `the ${name} ${describe(text)} is not a number`;
    case "not-whole":
      return `the ${name} ${text} is not a whole number`;
    case "out-of-range": {
      const index = Number(text);
      const hint = index < layout.indexBase ? `; indices start at ${layout.indexBase}` : "";
      return `${name} ${text} is outside the ${layout.shape[field]} ${name}s that ${layout.shapeSource}${hint}`;
    }
    default: {
      const needs = name === "imaginary part" && !isComplex(dtype) ? "a complex" : "another";
      return `${dtype} cannot hold the ${name} ${text}; read the file with ${needs} dtype`;
    }
  }
}
