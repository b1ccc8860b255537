import { checkDType, type DType, type IType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { type CSRMatrix, FAMILY } from "../classes/formats.js";
import type { Types } from "../csr.js";
import { checkIType } from "../indices.js";
import type { Operand } from "../operand.js";
import { storeAs } from "../stores/convert.js";

/** What every maker takes. */
export interface TypeOptions<D extends DType = DType> {
  /** By default that of the data given, or `"float64"`. */
  readonly dtype?: D;
  /** `"int32"` by default. It widens by itself when a dimension or the entry count needs it. */
  readonly itype?: IType;
}

export const TYPE_OPTIONS = ["dtype", "itype"] as const;

export function checkTypes(where: string, { dtype, itype }: TypeOptions, fallback: DType = "float64"): Types {
  return { dtype: checkDType(`${where}: dtype`, dtype ?? fallback), itype: checkIType(where, itype) };
}

/** The operand's arrays must be its own. */
export function asCSRMatrix<D extends DType>(a: Operand): CSRMatrix<D> {
  return FAMILY.matrix(storeAs("csr", a, null));
}

export function cannotShare(where: string, need: string): NonzerosError {
  return new NonzerosError("ERR_ARGUMENT", `${where}: copy is false, but data needs ${need}`);
}
