// How the commands read and write files.

import { basename } from "node:path";
import type { Command } from "commander";
import type { NonzerosError } from "../errors.js";
import { asDense, asSparse, type Loaded, load } from "../io/load.js";
import { checkReadOptions, type Wanted } from "../io/options.js";
import type { Writable } from "../io/subject.js";
import { formatOfPath, WRITE_FORMATS, type WriteOptions, writeMatrix } from "../io/write.js";
import type { CSRMatrix } from "../matrix/classes/formats.js";
import type { Dense } from "../matrix/dense-record.js";
import { withProgress } from "./progress.js";
import type { ReadFlags } from "./read-flags.js";
import { inTermsOfFlags } from "./read-flags.js";
import { tellReading } from "./reading.js";

export function loadFile(file: string, flags: ReadFlags, wanted: Wanted = "sparse", mayNumberLabels = false): Loaded {
  const { dtype, symmetry, inputFormat: format, member, decimal, columns, layout, shape, indexBase } = flags;
  const limits = { dimension: flags.maxDimension, entries: flags.maxEntries, bytes: flags.maxBytes };
  const options = { dtype, symmetry, format, member, decimal, columns, layout, shape, indexBase, limits };
  // The command recognises an edge list by itself, so its --header needs no format.
  const settings = { ...checkReadOptions("read", wanted, options), header: flags.header, mayNumberLabels };
  return inTermsOfFlags(() => withProgress(`Reading ${basename(file)}`, () => load("read", file, settings)));
}

/** For a command that reads one file. It may be an edge list with labels, since no other file must match its order. */
export function loadAndTell(file: string, flags: ReadFlags, wanted?: Wanted): Loaded {
  const loaded = loadFile(file, flags, wanted, wanted !== "dense" && flags.indexBase === undefined);
  tellReading(loaded);
  return loaded;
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
