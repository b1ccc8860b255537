import { argumentError, checkChoice, checkFlag, checkInteger, checkOptions, checkString } from "../arguments.js";
import { checkDType, type DType, type IType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { checkIType } from "../matrix/indices.js";
import { checkShape, type Shape } from "../matrix/shape.js";
import { SYMMETRIES, type Symmetry } from "../matrix/symmetry.js";
import { checkLimits, type Limits } from "./limits.js";

/** `"coordinate"` says where each entry is, and `"array"` lists every value. */
export type Layout = "coordinate" | "array";
export const LAYOUTS: readonly Layout[] = ["coordinate", "array"];

export const FILE_FORMATS = [
  ...(["mtx", "rb", "hb", "npz", "npy", "csv", "tsv", "txt", "petsc", "octave"] as const),
  ...(["mat", "metis", "dimacs", "libsvm", "edges"] as const),
] as const;

/**
 * A format that can be read. `"hb"` is Harwell-Boeing, `"txt"` space-separated text, `"octave"` Octave's text, `"mat"`
 * MATLAB's binary file, and `"edges"` an edge list with labels.
 */
export type FileFormat = (typeof FILE_FORMATS)[number];

export function isTableFormat(format: FileFormat): boolean {
  return format === "csv" || format === "tsv" || format === "txt";
}

/** The columns of a table, each by its name or by its position from 0. One that is left out is found as usual. */
export interface TableColumns {
  readonly row?: string | number;
  readonly col?: string | number;
  /** `null` gives each line the value 1. */
  readonly value?: string | number | null;
}

export const COLUMN_ROLES = ["row", "col", "value"] as const;

/** The settings of `readDense`, `readVector` and `readHeader`, which `readMatrix` has too. */
export interface FileOptions<D extends DType = DType> {
  /** Text is parsed straight into this type. By default the file decides. */
  readonly dtype?: D;
  /** Overrides a header that is wrong, or gives one to a format that has none. */
  readonly symmetry?: Symmetry;
  /** Names a format that the content alone cannot tell, such as `"metis"`. Any other file must have this format. */
  readonly format?: FileFormat;
  /** The file to read in an archive, or the variable in a MATLAB or Octave file. By default it is the main matrix. */
  readonly member?: string;
  /** The decimal mark of a CSV, TSV or space-separated file, where the file leaves it in doubt. */
  readonly decimal?: "." | ",";
  /** Chooses the columns of a table. For `readVector` and `readDense`, `value` alone chooses one column of numbers. */
  readonly columns?: TableColumns;
  /** With `format: "edges"`: whether the first line names the columns. By default its words and the lines below decide. */
  readonly header?: boolean;
  /** Whether a plain table is entries or a grid of values. Any other file must have this layout. */
  readonly layout?: Layout;
  /** For lines of `row, col, value`: the smallest shape that fits by default. Any other file must have this shape. */
  readonly shape?: readonly number[];
  /** For lines of `row, col, value`: the number of the first row and column, 0 by default. */
  readonly indexBase?: number;
  /** Raises or lowers the most that is read. */
  readonly limits?: Partial<Limits>;
}

/** The settings of `readMatrix`. */
export interface ReadOptions<D extends DType = DType> extends FileOptions<D> {
  /** `"int32"` by default. It widens by itself when a dimension or the entry count needs it. */
  readonly itype?: IType;
  /** Keep a symmetric file's matrix in symmetric storage, instead of expanding it. */
  readonly keepSymmetry?: boolean;
}

/** What the caller is after, which decides what a table means and which part of a file is read. */
export type Wanted = "sparse" | "dense" | "vector";

export interface ReadSettings extends FileOptions {
  readonly wanted: Wanted;
  readonly itype: IType;
  readonly keepSymmetry: boolean;
  readonly shape?: Shape;
  readonly limits: Limits;
  /** What `readGraph` was told. With it, a plain table is an edge list whose ids are labels. */
  readonly graph?: { readonly directed?: boolean };
  /** Whether a table that has words for indices is read as an edge list. Only the command, which says so, allows it. */
  readonly mayNumberLabels?: boolean;
}

const FILE_OPTIONS = [
  "dtype",
  "symmetry",
  "format",
  "member",
  "decimal",
  "columns",
  "header",
  "layout",
  "shape",
  "indexBase",
  "limits",
] as const;

function checkColumn(where: string, column: unknown): string | number | undefined {
  if (column === undefined || typeof column === "string") return column;
  if (Number.isSafeInteger(column) && (column as number) >= 0) return column as number;
  throw argumentError(where, column, "a column's name, or its position from 0");
}

function checkColumns(where: string, given: TableColumns): TableColumns {
  const { row, col, value } = checkOptions(where, given, COLUMN_ROLES);
  if (row === undefined && col === undefined && value === undefined)
    throw new NonzerosError("ERR_ARGUMENT", `${where} chooses nothing; give row, col or value`);

  return {
    row: checkColumn(`${where}.row`, row),
    col: checkColumn(`${where}.col`, col),
    value: value === null ? null : checkColumn(`${where}.value`, value),
  };
}

/** Whether the choice makes sense only for lines of entries. */
export function choosesEntries(columns: TableColumns | undefined): boolean {
  return columns?.row !== undefined || columns?.col !== undefined || columns?.value === null;
}

function checkFitsGrid(where: string, { columns, indexBase }: ReadSettings): void {
  if (!choosesEntries(columns) && indexBase === undefined) return;
  const found = indexBase === undefined ? "{ columns } chooses those of entries" : "{ indexBase } is for entries";
  throw new NonzerosError("ERR_ARGUMENT", `${where}: ${found}, but { layout: "array" } reads a grid; leave one out`);
}

export function checkReadOptions(where: string, wanted: Wanted, given: ReadOptions | undefined): ReadSettings {
  const options = checkOptions(
    where,
    given,
    wanted === "sparse" ? [...FILE_OPTIONS, "itype", "keepSymmetry"] : FILE_OPTIONS,
  );
  const { dtype, symmetry, format, member, decimal, columns, header, layout, shape, indexBase } = options;
  const settings: ReadSettings = {
    wanted,
    format: format === undefined ? undefined : checkChoice(`${where}: format`, format, FILE_FORMATS),
    member: member === undefined ? undefined : checkString(`${where}: member`, member),
    dtype: dtype === undefined ? undefined : checkDType(`${where}: dtype`, dtype),
    itype: checkIType(where, options.itype),
    keepSymmetry: checkFlag(`${where}: keepSymmetry`, options.keepSymmetry, false),
    symmetry: symmetry === undefined ? undefined : checkChoice(`${where}: symmetry`, symmetry, SYMMETRIES),
    decimal: decimal === undefined ? undefined : checkChoice(`${where}: decimal`, decimal, [".", ","] as const),
    columns: columns === undefined ? undefined : checkColumns(`${where}: columns`, columns),
    header: header === undefined ? undefined : checkFlag(`${where}: header`, header, false),
    layout: layout === undefined ? undefined : checkChoice(`${where}: layout`, layout, LAYOUTS),
    shape: shape === undefined ? undefined : checkShape(where, shape),
    indexBase: indexBase === undefined ? undefined : checkInteger(`${where}: indexBase`, indexBase, 0),
    limits: checkLimits(where, options.limits),
  };

  if (settings.layout === "array") checkFitsGrid(where, settings);
  if (header !== undefined && format !== "edges")
    throw new NonzerosError(
      "ERR_ARGUMENT",
      `${where}: { header } is for an edge list, so it needs { format: "edges" }`,
    );
  return settings;
}
