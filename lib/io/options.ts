import { checkChoice, checkFlag, checkOptions } from "../arguments.js";
import { checkDType, type DType, type IType } from "../dtype/table.js";
import { checkIType } from "../matrix/indices.js";
import { SYMMETRIES, type Symmetry } from "../matrix/symmetry.js";
import { checkLimits, type Limits } from "./limits.js";

/** The settings of `readMatrix`. */
export interface ReadOptions<D extends DType = DType> {
  /** The text is parsed straight into this type. By default the file decides. */
  readonly dtype?: D;
  /** `"int32"` by default. It widens by itself when a dimension or the entry count needs it. */
  readonly itype?: IType;
  /** Keep a symmetric file's matrix in symmetric storage, instead of expanding it. */
  readonly keepSymmetry?: boolean;
  /** Overrides a header that is wrong. */
  readonly symmetry?: Symmetry;
  /** Raises or lowers the most that is read. */
  readonly limits?: Partial<Limits>;
}

export interface ReadSettings {
  readonly dtype?: DType;
  readonly itype: IType;
  readonly keepSymmetry: boolean;
  readonly symmetry?: Symmetry;
  readonly limits: Limits;
}

export function checkReadOptions(where: string, given: ReadOptions | undefined): ReadSettings {
  const options = checkOptions(where, given, ["dtype", "itype", "keepSymmetry", "symmetry", "limits"]);
  const { dtype, symmetry } = options;
  return {
    dtype: dtype === undefined ? undefined : checkDType(`${where}: dtype`, dtype),
    itype: checkIType(where, options.itype),
    keepSymmetry: checkFlag(`${where}: keepSymmetry`, options.keepSymmetry, false),
    symmetry: symmetry === undefined ? undefined : checkChoice(`${where}: symmetry`, symmetry, SYMMETRIES),
    limits: checkLimits(where, options.limits),
  };
}
