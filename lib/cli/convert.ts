import { type Command, Option } from "commander";
import { hasFileAttributes } from "../backend/file-attributes.js";
import { NonzerosError } from "../errors.js";
import { encodeUtf8 } from "../host/web-classes.js";
import { writeFile } from "../host/write-file.js";
import type { Loaded } from "../io/load.js";
import type { Writable } from "../io/subject.js";
import { formatOfPath, WRITE_FORMATS, type WriteOptions } from "../io/write.js";
import { DenseMatrix } from "../matrix/dense-matrix.js";
import { asVector } from "../vector/vector.js";
import { checkOutput, loadAndTell, matrixOf, saveFile, tableOf } from "./files.js";
import { report } from "./output.js";
import { type ReadFlags, withReadFlags } from "./read-flags.js";

interface Flags extends ReadFlags, WriteOptions {
  readonly dense?: boolean;
  readonly labels?: string;
}

const BLOCK_LINES = 1 << 14;

/** A dense file stays dense, and a dense column is a vector. */
function subjectOf(loaded: Loaded, isDense: boolean): Writable {
  if (!isDense) return matrixOf(loaded);
  const dense = tableOf(loaded);
  return dense.shape[1] === 1 ? asVector(dense.values) : new DenseMatrix(dense);
}

/** A line for each row, in order. */
function labelLines({ file, labels, sampleLabels }: Loaded): string[] {
  const lines = labels ?? Array.from<number | number[], string>(sampleLabels?.() ?? [], String);
  if (labels || sampleLabels) return lines;
  throw new NonzerosError(
    "ERR_ARGUMENT",
    `--labels is for an edge list with labels or a LIBSVM file, but ${file} is neither`,
  );
}

function* textBlocks(lines: readonly string[]): Generator<Uint8Array> {
  for (let at = 0; at < lines.length; at += BLOCK_LINES)
    yield encodeUtf8(`${lines.slice(at, at + BLOCK_LINES).join("\n")}\n`);
}

function convert(input: string, output: string, flags: Flags, command: Command): void {
  if (!flags.format) checkOutput(command, output);
  const loaded = loadAndTell(input, flags, flags.dense ? "dense" : "sparse");
  const { shape, layout, comments } = loaded.header;
  const { format = formatOfPath(output), comment = comments.join("\n") } = flags;
  const labels = flags.labels === undefined ? [] : labelLines(loaded);
  saveFile(output, subjectOf(loaded, flags.dense || layout === "array"), { format, comment });
  if (flags.labels !== undefined) writeFile(flags.labels, textBlocks(labels), hasFileAttributes);
  // The file itself may be going to standard output.
  if (flags.json || process.stdout.isTTY)
    report(flags.json, { input, output, format, shape }, () => `Wrote ${output}, ${shape.join(" × ")}.`);
}

export function addConvert(program: Command): void {
  const command = program
    .command("convert")
    .description("write a matrix or a vector in another format, keeping its comments and sparse symmetry")
    .argument("<in>")
    .argument("<out>", "its extension gives the format")
    .addOption(new Option("--format <format>", "write this format, whatever the extension").choices(WRITE_FORMATS))
    .option("--comment <text>", "replace the comments")
    .option("--labels <file>", "write the labels of an edge list or a LIBSVM file there, a line for each row")
    .option("--dense", "write a dense matrix, and read a table as a grid unless --layout says otherwise");
  withReadFlags(command).action(convert);
}
