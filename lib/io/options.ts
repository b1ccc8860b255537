import { checkChoice, checkFlag, checkInteger, checkOptions, checkString } from "../arguments.js";
import { checkDType, type DType, type IType } from "../dtype/table.js";
import { checkIType } from "../matrix/indices.js";
import { checkShape, type Shape } from "../matrix/shape.js";
import { SYMMETRIES, type Symmetry } from "../matrix/symmetry.js";
import { checkLimits, type Limits } from "./limits.js";

/** The settings of `readDense`, `readVector` and `readHeader`, which `readMatrix` has too. */
export interface FileOptions<D extends DType = DType> {
  /** Text is parsed straight into this type. By default the file decides. */
  readonly dtype?: D;
  /** Overrides a header that is wrong, or gives one to a format that has none. */
  readonly symmetry?: Symmetry;
  /** The file to read in a tar or zip archive. By default it is the main matrix. */
  readonly member?: string;
  /** The decimal mark of a CSV, TSV or space-separated file, where the file leaves it in doubt. */
  readonly decimal?: "." | ",";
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
}

const FILE_OPTIONS = ["dtype", "symmetry", "member", "decimal", "shape", "indexBase", "limits"] as const;

export function checkReadOptions(where: string, wanted: Wanted, given: ReadOptions | undefined): ReadSettings {
  const options = checkOptions(
    where,
    given,
    wanted === "sparse" ? [...FILE_OPTIONS, "itype", "keepSymmetry"] : FILE_OPTIONS,
  );
  const { dtype, symmetry, member, decimal, shape, indexBase } = options;
  return {
    wanted,
    member: member === undefined ? undefined : checkString(`${where}: member`, member),
    dtype: dtype === undefined ? undefined : checkDType(`${where}: dtype`, dtype),
    itype: checkIType(where, options.itype),
    keepSymmetry: checkFlag(`${where}: keepSymmetry`, options.keepSymmetry, false),
    symmetry: symmetry === undefined ? undefined : checkChoice(`${where}: symmetry`, symmetry, SYMMETRIES),
    decimal: decimal === undefined ? undefined : checkChoice(`${where}: decimal`, decimal, [".", ","] as const),
    shape: shape === undefined ? undefined : checkShape(where, shape),
    indexBase: indexBase === undefined ? undefined : checkInteger(`${where}: indexBase`, indexBase, 0),
    limits: checkLimits(where, options.limits),
  };
}
