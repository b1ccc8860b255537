import {
  argumentError,
  checkChoice,
  checkInteger,
  checkOptions,
  checkString,
  describe,
  typeError,
} from "../arguments.js";
import { hasFileAttributes } from "../backend/file-attributes.js";
import { NonzerosError } from "../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { deflate } from "../host/deflate.js";
import { writeFile } from "../host/write-file.js";
import type { WebURL } from "../web-types.js";
import { writeRutherfordBoeing } from "./boeing/write.js";
import { joinBlocks } from "./bytes/blocks.js";
import { isPath } from "./bytes/source.js";
import { writeMatlab } from "./matlab/write.js";
import { writeMatrixMarket } from "./matrix-market/write.js";
import { writeNpz } from "./numpy/write.js";
import { writePetsc } from "./petsc/write.js";
import { type FormatWriter, subjectOf, type Writable } from "./subject.js";
import { tableWriter } from "./table/write.js";

const TEXT_WRITERS = {
  mtx: writeMatrixMarket,
  rb: writeRutherfordBoeing,
  csv: tableWriter(","),
  tsv: tableWriter("\t"),
};
const WRITERS = { ...TEXT_WRITERS, npz: writeNpz, petsc: writePetsc, mat: writeMatlab } satisfies Record<
  string,
  FormatWriter
>;

/** A format that can be written, by its extension. */
export type WriteFormat = "mtx" | "rb" | "csv" | "tsv" | "npz" | "petsc" | "mat" | `${"mtx" | "rb" | "csv" | "tsv"}.gz`;

export const WRITE_FORMATS = [
  ...Object.keys(WRITERS),
  ...Object.keys(TEXT_WRITERS).map((name) => `${name}.gz`),
] as readonly WriteFormat[];

/** The settings of `writeMatrix` and `encodeMatrix`. */
export interface WriteOptions {
  /** By default that of the path's extension, and `"mtx"` for `encodeMatrix`. */
  readonly format?: WriteFormat;
  /** Rutherford-Boeing keeps its first 72 characters as a title, MATLAB 95, and PETSc none. */
  readonly comment?: string;
  /** For `.npz`, `.mat` and `.gz`, from 0 (none) to 9. It is 1 by default: higher levels gain little on numbers. */
  readonly compressionLevel?: number;
  /** The name of the variable in a `.mat` file: `"A"` by default, or `"b"` for a vector. */
  readonly member?: string;
}

/** The format that the path's extension names, if it names one. */
export function formatOfPath(path: string): WriteFormat | undefined {
  return WRITE_FORMATS.find((format) => path.toLowerCase().endsWith(`.${format}`));
}

function chooseFormat(where: string, given: unknown, path?: string): WriteFormat {
  if (given !== undefined) {
    const format = checkChoice(`${where}: format`, given, WRITE_FORMATS);
    return (path && /\.gz$/i.test(path) && formatOfPath(`.${format}.gz`)) || format;
  }
  const format = path === undefined ? "mtx" : formatOfPath(path);
  if (format) return format;
  const known = WRITE_FORMATS.map((name) => `.${name}`).join(", ");
  throw new NonzerosError(
    "ERR_ARGUMENT",
    `${where}: ${describe(path?.split(/[/\\]/).at(-1))} does not end in one of ${known}; pass { format }`,
  );
}

function checkVariableName(where: string, member: unknown, format: string): void {
  if (format !== "mat")
    throw new NonzerosError("ERR_ARGUMENT", `${where}: { member } names a variable, which only a .mat file has`);
  if (!/^[a-z]\w{0,62}$/i.test(checkString(`${where}: member`, member)))
    throw argumentError(`${where}: member`, member, "a letter and then at most 62 letters, digits or underscores");
}

function encode(where: string, value: unknown, options: WriteOptions | undefined, path?: string): Iterable<Uint8Array> {
  const {
    format,
    comment = "",
    compressionLevel = 1,
    member,
  } = checkOptions(where, options, ["format", "comment", "compressionLevel", "member"]);
  const [name, gzip] = chooseFormat(where, format, path).split(".") as [keyof typeof WRITERS, string?];
  if (checkInteger(`${where}: compressionLevel`, compressionLevel, 0) > 9)
    throw argumentError(`${where}: compressionLevel`, compressionLevel, "at most 9");
  if (member !== undefined) checkVariableName(where, member, name);
  const settings = { where, comment: checkString(`${where}: comment`, comment), compressionLevel, member };
  const blocks = WRITERS[name](subjectOf(where, value), settings);
  return gzip ? deflate("gzip", compressionLevel, blocks) : blocks;
}

/** Writes a matrix or a vector. Every value reads back as it is, and a failure leaves the old file whole. */
export function writeMatrix(path: string | WebURL, matrixOrVector: Writable, options?: WriteOptions): void {
  checkNoExtra("writeMatrix", arguments, 3, AFTER_OPTIONS);
  if (!isPath(path)) throw typeError("writeMatrix: path", path, "a string or a file URL");
  const blocks = encode("writeMatrix", matrixOrVector, options, typeof path === "string" ? path : path.pathname);
  writeFile(path, blocks, hasFileAttributes);
}

/** The bytes that `writeMatrix` would write. */
export function encodeMatrix(matrixOrVector: Writable, options?: WriteOptions): Uint8Array {
  checkNoExtra("encodeMatrix", arguments, 2, AFTER_OPTIONS);
  return joinBlocks(encode("encodeMatrix", matrixOrVector, options));
}
