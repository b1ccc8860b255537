// Formats that we know but do not read, by how their files begin, with what to do about each.
import { latin1 } from "./bytes/blocks.js";

const UNPACK = "unpack it first; only gzip, tar and zip are read";
const EXPORT = "export the matrix as Matrix Market";
const AS_CSV = "save the sheet as CSV";

const SIGNATURES: readonly (readonly [signature: string | RegExp, name: string, advice: string])[] = [
  [/^BZh\d(1AY&SY|.rE8P)/s, "a bzip2 file", UNPACK],
  ["\xfd7zXZ\0", "an xz file", UNPACK],
  ["\x28\xb5\x2f\xfd", "a Zstandard file", UNPACK],
  ["\x04\x22\x4d\x18", "an LZ4 file", UNPACK],
  ["\x1f\x9d", "a compress (.Z) file", UNPACK],
  ["7z\xbc\xaf\x27\x1c", "a 7z archive", UNPACK],
  ["Rar!\x1a\x07", "a RAR archive", UNPACK],
  [/^MATLAB \d\.\d MAT-file/, "a MATLAB .mat file with a damaged header", "is it cut off?"],
  [/^Octave-1-[LB]/, "an Octave binary file", "save it with save -text"],
  ["\x89HDF\r\n", "an HDF5 file", EXPORT],
  ["PAR1", "a Parquet file", AS_CSV],
  ["\xd0\xcf\x11\xe0", "an Excel .xls workbook", AS_CSV],
  [/^\x80[^\x20-\xff]/, "a Python pickle", "save the matrix with scipy.sparse.save_npz"],
  [/^(RDX\d\n|X\n\0\0\0)/, "an R data file", `${EXPORT}, with writeMM`],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff|[^\0]\0\0\0[^\0]\0\0\0)/, "UTF-32 text, or binary data", "save it as UTF-8"],
  [/^\s*<(!doctype html|html)/i, "a web page", "did the download fail?"],
  ["version https://git-lfs", "a Git LFS pointer", "fetch the file with git lfs pull"],
];

/** The members that give a zip archive away. */
const ZIP_SIGNS = new Map([
  ["xl/workbook.xml", "an Excel .xlsx workbook"],
  ["META-INF/manifest.xml", "an OpenDocument spreadsheet"],
]);

function refusal(name: string, advice: string): string {
  return `it is ${name}, which is not read; ${advice}`;
}

/** Why a file that begins so is not read, if its format is known. */
export function unreadFormat(head: Uint8Array): string | undefined {
  const text = latin1(head);
  const found = SIGNATURES.find(([signature]) =>
    typeof signature === "string" ? text.startsWith(signature) : signature.test(text),
  );
  return found && refusal(found[1], found[2]);
}

export function unreadZip(paths: readonly string[]): string | undefined {
  const name = paths.map((path) => ZIP_SIGNS.get(path)).find(Boolean);
  return name && refusal(name, AS_CSV);
}
