// SciPy's sparse .npz files, and NumPy's dense arrays, alone or in an .npz.
import { describe } from "../../arguments.js";
import type { Csr } from "../../matrix/csr.js";
import { Dense } from "../../matrix/dense-record.js";
import { itypeFor } from "../../matrix/indices.js";
import { type Shape, shapeOf } from "../../matrix/shape.js";
import { type FileHeader, type FormatReader, fieldOf } from "../contents.js";
import { formatError } from "../format-error.js";
import { enforceSize } from "../limits.js";
import type { FileFormat } from "../options.js";
import { linesOf } from "../text/comments.js";
import { NpzArrays } from "./arrays.js";
import { NpyFile, npyDType } from "./npy-read.js";
import { SPARSE_FORMATS } from "./sparse-formats.js";

/** NumPy's own limit. */
const MOST_DIMENSIONS = 64;

function matrixShape(file: string, sizes: readonly number[]): Shape {
  if (sizes.length !== 1 && sizes.length !== 2)
    throw formatError(file, undefined, `it holds a ${sizes.length}-D array, but a matrix is 2-D`);
  if (Math.min(...sizes) < 0)
    throw formatError(file, undefined, `its shape is (${sizes.join(", ")}), but a size cannot be negative`);
  return shapeOf(sizes[0], sizes[1] ?? 1);
}

function headerOf(
  format: FileFormat,
  { header, source }: NpyFile,
  arrays: NpzArrays,
): Omit<FileHeader, "layout" | "shape"> {
  const field = "biu".includes(header.kind) ? "integer" : fieldOf(npyDType(source.name, header));
  return { format, entries: header.length, field, symmetry: "general", comments: linesOf(arrays.comment()) };
}

function sizesOf(arrays: NpzArrays): number[] {
  const array = arrays.open("shape", [null]);
  if (array.header.length > MOST_DIMENSIONS) throw arrays.refuse(`its shape has ${array.header.length} sizes`);
  return arrays.numbers(array);
}

/** Repeated entries have been summed as numbers, but in NumPy True + True is True. */
function clampToBooleans({ data }: Csr): void {
  for (let k = 0; k < data.length; k++) if (data[k] > 1) data[k] = 1;
}

export function sparseNpzReader(arrays: NpzArrays): FormatReader {
  return {
    header: () => ({
      ...headerOf("npz", arrays.open("data"), arrays),
      layout: "coordinate",
      shape: matrixShape(arrays.file, sizesOf(arrays)),
    }),

    read(source, settings) {
      const header = this.header(source, settings);
      const { shape, entries } = header;
      enforceSize(settings.limits, arrays.file, shape, entries);
      const format = arrays.open("format").text();
      const build = SPARSE_FORMATS.get(format);
      if (!build)
        throw arrays.refuse(
          `its format is ${describe(format)}, but must be one of ${[...SPARSE_FORMATS.keys()].join(", ")}`,
        );
      const itype = itypeFor(settings.itype, ...shape, entries);
      const isVector = sizesOf(arrays).length === 1;
      const stored = build({ file: arrays.file, itype, indexBase: 0, arrays, shape, isVector });
      if (arrays.open("data").header.kind === "b") clampToBooleans(stored);
      return { header, stored };
    },
  };
}

/** `siblings` are the other arrays, if the file is within an .npz. */
export function npyReader(siblings?: NpzArrays): FormatReader {
  const arrays = siblings ?? new NpzArrays("", []);
  return {
    header(source) {
      const array = new NpyFile(source);
      return {
        ...headerOf(siblings ? "npz" : "npy", array, arrays),
        layout: "array",
        shape: matrixShape(source.name, array.header.shape),
      };
    },

    read(source, settings) {
      const [header, array] = [this.header(source, settings), new NpyFile(source)];
      enforceSize(settings.limits, source.name, header.shape, header.entries);
      return {
        header,
        stored: new Dense(header.shape, array.header.isFortranOrder ? "column" : "row", arrays.values(array)),
      };
    },
  };
}
