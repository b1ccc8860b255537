// Fortran's formats for numbers, by the Fortran 77 standard (13.2 and 13.3): (16I5), (1P,5D16.9), (1X,2(E15.8,1X)).
import { describe } from "../../arguments.js";
import { formatError } from "../format-error.js";
import type { TextReader } from "../text/reader.js";
import { type Descriptor, descriptorsOf } from "./format-descriptors.js";

/** The place of one number. */
export interface FortranField {
  /** Which field of its line it is, from 0. */
  readonly place: number;
  /** Its first column, from 0. */
  readonly column: number;
  readonly width: number;
  /** Implied where a number has no point. */
  readonly decimals: number;
  /** A number with no exponent is divided by 10^scale. */
  readonly scale: number;
}

export interface FortranFormat {
  readonly fields: readonly FortranField[];
  /** The fields from this one on repeat without end. It begins a line. */
  readonly repeatsFrom: number;
}

/** For fields, and for the steps that it takes to lay them out, since nested repeats multiply. */
const MOST_FIELDS = 9999;
const MOST_STEPS = 10 * MOST_FIELDS;

/** Follows a format as a READ statement does, and notes where each number is. */
class Layout {
  readonly fields: FortranField[] = [];
  #place = 0;
  #column = 0;
  #endOfLastField = 0;
  #scale = 0;
  #steps = 0;

  /** False if fields overlap or are too many. */
  follow(descriptors: readonly Descriptor[]): boolean {
    return descriptors.every((descriptor) => {
      for (let turn = 0; turn < descriptor.repeat; turn++) if (!this.#step(descriptor)) return false;
      return true;
    });
  }

  startLine(): void {
    this.#place = 0;
    this.#column = 0;
    this.#endOfLastField = 0;
  }

  #step(descriptor: Descriptor): boolean {
    this.#steps++;
    if (this.#steps > MOST_STEPS) return false;

    switch (descriptor.kind) {
      case "group":
        return this.follow(descriptor.items);
      case "number":
        return this.#addField(descriptor);
      case "move":
        this.#column = Math.max(this.#column + descriptor.by, 0);
        return true;
      case "tab":
        this.#column = descriptor.to;
        return true;
      case "scale":
        this.#scale = descriptor.power;
        return true;
      case "line":
        this.startLine();
        return true;
    }
  }

  #addField({ width, decimals, isReal }: Descriptor & { kind: "number" }): boolean {
    if (this.#column < this.#endOfLastField || this.#place >= MOST_FIELDS) return false;

    const scale = isReal ? this.#scale : 0;
    this.fields.push({ place: this.#place, column: this.#column, width, decimals, scale });
    this.#place++;
    this.#column += width;
    this.#endOfLastField = this.#column;
    return true;
  }
}

function layOut(descriptors: readonly Descriptor[]): FortranFormat | undefined {
  const layout = new Layout();
  if (!layout.follow(descriptors)) return undefined;
  const repeatsFrom = layout.fields.length;

  // When a format runs out, the next line goes on from its last group, or from its start if it has none.
  const lastGroup = descriptors.findLastIndex(({ kind }) => kind === "group");
  layout.startLine();
  if (!layout.follow(descriptors.slice(Math.max(lastGroup, 0)))) return undefined;

  const { fields } = layout;
  return fields.length > repeatsFrom ? { fields, repeatsFrom } : undefined;
}

/** The parenthesised formats on a line, wherever they stand in it. */
export function formatsOn(line: string): string[] {
  const formats: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: mark, index } of line.matchAll(/[()]/g)) {
    if (mark === "(") {
      if (depth === 0) start = index;
      depth++;
    } else if (depth > 0) {
      depth--;
      if (depth === 0) formats.push(line.slice(start, index + 1));
    }
  }
  return formats;
}

export function parseFormat(text: TextReader, line: number, format: string | undefined, of: string): FortranFormat {
  if (format === undefined) throw formatError(text.name, line, `the line gives no Fortran format for the ${of}`);

  const descriptors = descriptorsOf(format);
  const parsed = descriptors && layOut(descriptors);
  if (parsed) return parsed;

  const rule = `up to ${MOST_FIELDS} numbers a line, from left to right, as (4E20.12) and (1X,2(E15.8,1X)) do`;
  throw formatError(text.name, line, `the format of the ${of} is ${describe(format)}, but must place ${rule}`);
}

/** The index in `fields` of the field that holds a section's number `k`. */
export function fieldIndex({ fields, repeatsFrom }: FortranFormat, k: number): number {
  return k < repeatsFrom ? k : repeatsFrom + ((k - repeatsFrom) % (fields.length - repeatsFrom));
}
