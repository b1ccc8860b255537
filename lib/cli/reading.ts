// Tells the user how a table was understood. It goes to standard error, so that a pipe gets only the result.
import { NonzerosError } from "../errors.js";
import type { Loaded } from "../io/load.js";
import { isTableFormat } from "../io/options.js";
import { INDEX_BASE_ADVICE } from "../linalg/index-base.js";
import { formatShape } from "../matrix/shape.js";
import { printable } from "./output.js";

const COUNT_FROM_ONE = "no index is 0, so if the file counts from 1, pass --index-base 1";

/** The flags that only a table needs. A script may pass them for every file, so they are no error for another one. */
function idleFlags({ settings, header }: Loaded, isOnlyFile: boolean): string[] {
  const isTable = isTableFormat(header.format);
  const flags: string[] = [];
  const takesBase = (isTable && header.layout === "coordinate") || ["libsvm", "dimacs"].includes(header.format);
  if (settings.indexBase !== undefined && !takesBase) flags.push("--index-base");
  if (settings.decimal !== undefined && !isTable && header.format !== "edges" && isOnlyFile) flags.push("--decimal");
  if (settings.header !== undefined && header.format !== "edges")
    flags.push(settings.header ? "--header" : "--no-header");
  return flags;
}

function describeReading({ file, header, reading }: Loaded): string[] {
  if (!reading) return [];

  const clauses = [`Read ${file} as ${reading.description}: ${formatShape(header.shape)}`];
  if (reading.mayCountFromOne) clauses.push(COUNT_FROM_ONE);
  if (reading.mayBeGrid) clauses.push("for a grid of values, pass --layout array");
  return [`${clauses.join("; ")}.`];
}

/** One line for both files. It is left out for formats that leave nothing to choose. */
export function tellReading(matrix: Loaded, rhs?: Loaded): void {
  const idle = idleFlags(matrix, !rhs).map((flag) => `${flag} does not apply to ${matrix.file}.`);
  const sentences = [...describeReading(matrix), ...idle, ...(rhs ? describeReading(rhs) : [])];
  if (sentences.length > 0) console.error(printable(sentences.join(" ")));
}

/** Entries from 1 that are read from 0 give an empty first row and column, which is why the work then fails. */
export function suggestingIndexBase<T>({ reading }: Loaded, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof NonzerosError)) throw error;

    // The library can only guess at this cause, while the command knows how the file was read.
    error.message = error.message.replace(INDEX_BASE_ADVICE, "");
    if (reading?.mayCountFromOne) error.message += `; ${COUNT_FROM_ONE}`;
    throw error;
  }
}
