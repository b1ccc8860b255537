import { describe } from "../../arguments.js";
import { formatError } from "../format-error.js";
import type { TextReader } from "../text/reader.js";

/** A Fortran format with one repeated field, such as (16I5) or (1P,5D16.9). */
export interface FortranFormat {
  readonly perLine: number;
  readonly width: number;
  /** Implied where a number has no point. */
  readonly decimals: number;
  /** A number with no exponent is divided by 10^scale. */
  readonly scale: number;
}

const SCALE = /([-+]?\d{1,2})P,?/;
const REPEATED_FIELD = /^(\d{0,4})(?:\((?:(\d{1,2})X,?)?)?(I|ES|EN|[EDFG])(\d{1,3})(?:\.(\d{1,3})(?:E\d)?)?\)?$/;

/** The parenthesised formats on a line, wherever they stand in it. */
export function formatsOn(line: string): string[] {
  return line.match(/\((?:[^()]|\([^()]*\))*\)/g) ?? [];
}

export function parseFormat(text: TextReader, line: number, format: string | undefined, of: string): FortranFormat {
  if (format === undefined) throw formatError(text.name, line, `the line gives no Fortran format for the ${of}`);
  const inner = format.slice(1, -1).replaceAll(" ", "").toUpperCase();
  const [, repeat, gap = 0, letter, width, decimals = 0] = REPEATED_FIELD.exec(inner.replace(SCALE, "")) ?? [];
  if (!(Number(width) > 0) || (repeat && Number(repeat) === 0)) {
    const reason = `the format of the ${of} is ${describe(format)}, but must be one repeated field, such as (4E20.12)`;
    throw formatError(text.name, line, reason);
  }
  const isReal = letter !== "I";
  return {
    perLine: Number(repeat || 1),
    width: Number(gap) + Number(width),
    decimals: isReal ? Number(decimals) : 0,
    scale: isReal ? Number(SCALE.exec(inner)?.[1] ?? 0) : 0,
  };
}
