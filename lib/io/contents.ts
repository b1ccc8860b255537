import { type DType, isComplex, isInteger } from "../dtype/table.js";
import type { ByteSource } from "../host/files.js";
import type { Csr } from "../matrix/csr.js";
import type { Dense } from "../matrix/dense-record.js";
import type { Shape } from "../matrix/shape.js";
import type { Symmetry } from "../matrix/symmetry.js";
import type { FileFormat, Layout, ReadSettings } from "./options.js";

/** What kind of values a file holds. */
export type Field = "real" | "complex" | "integer" | "pattern";

/** What `readHeader` gives. */
export interface FileHeader {
  readonly format: FileFormat;
  /** `"array"` if the file lists every value, and `"coordinate"` if it says where each entry is. */
  readonly layout: Layout;
  /** A vector is one column. */
  readonly shape: Shape;
  /** The entries in the file, before any are mirrored or summed. */
  readonly entries: number;
  readonly field: Field;
  readonly symmetry: Symmetry;
  /** The lines of the comments or the title. */
  readonly comments: string[];
}

/** How a file was understood, where that took a choice that a user may want to correct. */
export interface Reading {
  /** It completes "read as", such as "entries (i, j, x) counted from 0". */
  readonly description: string;
  /** Whether the lines were taken for entries, though nothing said that they are no grid of values. */
  readonly mayBeGrid?: boolean;
  /** Whether the indices were counted from 0 by default, though none of them is 0. */
  readonly mayCountFromOne?: boolean;
}

export type SampleLabels = Float64Array | number[][];

export interface Contents {
  readonly header: FileHeader;
  /** The entries just as the file has them, whatever its symmetry. */
  readonly stored: Csr | Dense;
  /** The number of the first row and column in the file; 0 by default. */
  readonly indexBase?: number;
  /** The line that holds an entry, if that can be told. */
  readonly lineOf?: (i: number, j: number) => number | undefined;
  readonly reading?: Reading;
  /** Of an edge list's vertices. */
  readonly labels?: string[];
  /** Of a LIBSVM file's rows. */
  readonly sampleLabels?: () => SampleLabels;
}

export interface FormatReader {
  header(source: ByteSource, settings: ReadSettings): FileHeader;
  read(source: ByteSource, settings: ReadSettings): Contents;
}

export function fieldOf(dtype: DType): Field {
  return isComplex(dtype) ? "complex" : isInteger(dtype) ? "integer" : "real";
}
