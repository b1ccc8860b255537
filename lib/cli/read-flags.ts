// The flags that say how a file is read, and the library's messages in terms of them.
import { type Command, InvalidArgumentError, Option } from "commander";
import { dtypes } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import {
  COLUMN_ROLES,
  choosesEntries,
  FILE_FORMATS,
  type FileFormat,
  type FileOptions,
  LAYOUTS,
  type TableColumns,
} from "../io/options.js";
import { SYMMETRIES } from "../matrix/symmetry.js";
import { parseWholeNumber } from "./numbers.js";

export interface ReadFlags extends Omit<FileOptions, "limits" | "format"> {
  readonly inputFormat?: FileFormat;
  readonly maxDimension?: number;
  readonly maxEntries?: number;
  readonly maxBytes?: number;
  readonly json?: boolean;
}

function parseShape(text: string): number[] {
  const sizes = text.split(/[x×,]/);
  if (sizes.length !== 2) throw new InvalidArgumentError("It must be like 100x80.");
  return sizes.map(parseWholeNumber);
}

/** Digits are a position, and `value=null` or `value=` is no column. */
function parseColumns(text: string): TableColumns {
  const columns: Record<string, string | number | null> = {};
  for (const pair of text.split(/,(?=\s*\w+=)/)) {
    const [, role, column] = /^\s*(\w+)=(.*)$/.exec(pair) ?? [];
    if (!COLUMN_ROLES.some((known) => known === role) || role in columns)
      throw new InvalidArgumentError("It must be like row=userId,col=movieId,value=rating, or row=0,col=1,value=null.");

    const name = column.trim();
    const isNone = role === "value" && (name === "null" || name === "");
    columns[role] = isNone ? null : /^\d+$/.test(name) ? Number(name) : name;
  }
  return columns;
}

function checkReadFlags(command: Command): void {
  const { layout, columns, indexBase } = command.opts<ReadFlags>();
  if (layout === "array" && (choosesEntries(columns) || indexBase !== undefined))
    command.error("error: --index-base and the row and col of --columns are for entries, not for --layout array");
}

/** Call it after the command's own options. */
export function withReadFlags(command: Command): Command {
  return command
    .hook("preAction", checkReadFlags)
    .option("--json", "print one JSON object")
    .optionsGroup("Reading:")
    .addOption(new Option("--dtype <type>", "read the values as this type").choices(dtypes))
    .addOption(new Option("--symmetry <kind>", "override the file's header").choices(SYMMETRIES))
    .addOption(new Option("--input-format <format>", "a format that the content cannot tell").choices(FILE_FORMATS))
    .option("--member <name>", "the file to read in an archive, or the variable in a MATLAB or Octave file")
    .addOption(new Option("--layout <kind>", "whether a table is entries or a grid of values").choices(LAYOUTS))
    .option("--columns <choice>", "a table's columns by name or position: row=user,col=item,value=2", parseColumns)
    .option("--header", "the first line of an edge list with labels names its columns")
    .option("--no-header", "that line is an edge")
    .option("--index-base <n>", "the first row and column of a CSV file or edge list (default: 0)", parseWholeNumber)
    .option("--shape <rowsxcols>", "its shape (default: the smallest that fits)", parseShape)
    .addOption(new Option("--decimal <mark>", "its decimal mark, where that is in doubt").choices([".", ","]))
    .option("--max-dimension <n>", "raise the limit on rows and columns", parseWholeNumber)
    .option("--max-entries <n>", "raise the limit on entries", parseWholeNumber)
    .option("--max-bytes <n>", "raise the limit on unpacked bytes", parseWholeNumber);
}

/** The library's messages suggest options, which here are flags. */
export function inTermsOfFlags<T>(run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof NonzerosError)) throw error;
    error.message = error.message
      .replace(/\{ limits: \{ (\w+) \} \}/, "--max-$1")
      .replace(/\{ (symmetry|decimal|dtype|layout): "([^"]*)" \}/g, "--$1 $2")
      .replace("{ indexBase }", "--index-base")
      .replace("{ indexBase: 0 }", "--index-base 0")
      .replace('{ format: "metis" }', "--input-format metis")
      .replace("{ header: false }", "--no-header")
      .replace("{ format } gives", "--input-format gives")
      .replace("with readGraph", "with --input-format edges")
      .replace("pass { directed } to", "pass --symmetry general or symmetric to")
      .replace("{ columns: { value } }", "--columns value=NAME")
      .replace("{ columns: { value: null } }", "--columns value=null")
      .replace(", as readDense and readVector read plain tables", "")
      .replace(/\{ (member|format|columns) \}/g, "--$1");
    throw error;
  }
}
