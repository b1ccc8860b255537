import { ones } from "../../vector/values.js";
import { makeCsr, type Types } from "../csr.js";
import { itypeFor } from "../indices.js";
import { type Operand, operandOf } from "../operand.js";
import { everything, type Selection, toIndexArray } from "../selection.js";

/** The chosen columns of the identity of this size. */
export function identityColumns(types: Types, size: number, cols: Selection): Operand {
  const { dtype } = types;
  const itype = itypeFor(types.itype, size, cols.length);
  const [indptr, indices] = [toIndexArray(everything(cols.length + 1), itype), toIndexArray(cols, itype)];
  const data = ones(dtype, cols.length).raw;
  return operandOf(makeCsr({ dtype, itype }, cols.length, size, { indptr, indices, data }), true);
}
