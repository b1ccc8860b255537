// How the commands read and write files, and the flags for that.

import { basename } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { dtypes } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { checkReadOptions, type FileOptions, type Wanted } from "../io/options.js";
import { asDense, asSparse, type Loaded, load } from "../io/read.js";
import type { Writable } from "../io/subject.js";
import { formatOfPath, WRITE_FORMATS, type WriteOptions, writeMatrix } from "../io/write.js";
import type { CSRMatrix } from "../matrix/classes/formats.js";
import type { Dense } from "../matrix/dense-matrix.js";
import { SYMMETRIES } from "../matrix/symmetry.js";
import { parseWholeNumber } from "./numbers.js";
import { withProgress } from "./progress.js";

export interface ReadFlags extends Omit<FileOptions, "limits"> {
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

/** Call it after the command's own options. */
export function withReadFlags(command: Command): Command {
  return command
    .option("--json", "print one JSON object")
    .optionsGroup("Reading:")
    .addOption(new Option("--dtype <type>", "read the values as this type").choices(dtypes))
    .addOption(new Option("--symmetry <kind>", "override the file's header").choices(SYMMETRIES))
    .option("--member <name>", "the file to read in a tar or zip archive")
    .option("--index-base <n>", "the first row and column of a CSV file or edge list (default: 0)", parseWholeNumber)
    .option("--shape <rowsxcols>", "its shape (default: the smallest that fits)", parseShape)
    .addOption(new Option("--decimal <mark>", "its decimal mark, where that is in doubt").choices([".", ","]))
    .option("--max-dimension <n>", "raise the limit on rows and columns", parseWholeNumber)
    .option("--max-entries <n>", "raise the limit on entries", parseWholeNumber)
    .option("--max-bytes <n>", "raise the limit on unpacked bytes", parseWholeNumber);
}

/** The library's messages suggest options, which here are flags. */
function inTermsOfFlags<T>(run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof NonzerosError)) throw error;
    error.message = error.message
      .replace(/\{ limits: \{ (\w+) \} \}/, "--max-$1")
      .replace(/\{ (symmetry|decimal|dtype): "([^"]*)" \}/, "--$1 $2")
      .replace("{ indexBase }", "--index-base")
      .replace(/\{ (member|format) \}/, "--$1");
    throw error;
  }
}

export function loadFile(file: string, flags: ReadFlags, wanted: Wanted = "sparse"): Loaded {
  const { dtype, symmetry, member, decimal, shape, indexBase } = flags;
  const limits = { dimension: flags.maxDimension, entries: flags.maxEntries, bytes: flags.maxBytes };
  const settings = checkReadOptions("read", wanted, { dtype, symmetry, member, decimal, shape, indexBase, limits });
  return inTermsOfFlags(() => withProgress(`Reading ${basename(file)}`, () => load("read", file, settings)));
}

/** In symmetric storage if the file has that, and its diagonal allows it. */
export function matrixOf(loaded: Loaded): CSRMatrix {
  return inTermsOfFlags(() => {
    try {
      return asSparse(loaded, true);
    } catch (error) {
      if ((error as NonzerosError).code !== "ERR_FORMAT") throw error;
      return asSparse(loaded, false);
    }
  });
}

export function tableOf(loaded: Loaded): Dense {
  return inTermsOfFlags(() => asDense(loaded));
}

/** A wrong extension is wrong usage, and is better told before the work than after it. */
export function checkOutput(command: Command, file: string): void {
  if (!formatOfPath(file))
    command.error(`error: ${file} must end in one of ${WRITE_FORMATS.map((name) => `.${name}`).join(", ")}`);
}

export function saveFile(file: string, value: Writable, options?: WriteOptions): void {
  withProgress(`Writing ${basename(file)}`, () => writeMatrix(file, value, options));
}
