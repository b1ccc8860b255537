// A few bytes can declare a matrix that would exhaust memory, so readers refuse past these at once.
import { checkNonNegative, checkOptions } from "../arguments.js";
import { NonzerosError } from "../errors.js";
import { formatShape, type Shape } from "../matrix/shape.js";

/** The most that a reader accepts. */
export interface Limits {
  /** Rows or columns: 2^28 by default. */
  readonly dimension: number;
  /** Entries in the file: 2^31 − 1 by default. */
  readonly entries: number;
  /** Bytes of the file, after unpacking: 2^36 (64 GiB) by default. */
  readonly bytes: number;
}

const DEFAULT_LIMITS: Limits = { dimension: 2 ** 28, entries: 2 ** 31 - 1, bytes: 2 ** 36 };
const NAMES = ["dimension", "entries", "bytes"] as const;

export function checkLimits(where: string, given: Partial<Limits> | undefined): Limits {
  const limits = checkOptions(`${where}: limits`, given, NAMES);
  const [dimension, entries, bytes] = NAMES.map((name) =>
    Math.min(
      checkNonNegative(`${where}: limits.${name}`, limits[name] ?? DEFAULT_LIMITS[name]),
      Number.MAX_SAFE_INTEGER,
    ),
  );
  return { dimension, entries, bytes };
}

/** `found` says what the file has, such as "declares 5 rows". */
export function enforceLimit(
  limits: Limits,
  name: keyof Limits,
  size: number,
  file: string,
  found: string,
  line?: number,
): void {
  if (size <= limits[name]) return;
  const message = `${found}, but the limit is ${limits[name]}; raise it with { limits: { ${name} } }`;
  throw new NonzerosError("ERR_LIMIT", `${placeOf(file, line)}: ${message}`, { file, line });
}

/** Refuses the size that a header declares, if it is past the limits. */
export function enforceSize(limits: Limits, file: string, shape: Shape, entries: number, line?: number): void {
  enforceLimit(limits, "dimension", Math.max(...shape), file, `it declares a ${formatShape(shape)} matrix`, line);
  enforceLimit(limits, "entries", entries, file, `it declares ${entries} entries`, line);
}

export function placeOf(file: string, line?: number): string {
  return line === undefined ? file : `${file}:${line}`;
}
