// From a user's matrix to the record that the direct solvers work on.
import { floatingType, promote } from "../dtype/promotion.js";
import type { DType, IType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { storeOf } from "../matrix/classes/store-of.js";
import { type Csr, withIType } from "../matrix/csr.js";
import { INT32_MAX } from "../matrix/indices.js";
import { type Operand, promoted, wholeRows } from "../matrix/operand.js";
import { formatShape } from "../matrix/shape.js";
import { checkFiniteMatrix } from "./finite.js";

export interface CheckedMatrix {
  /** Such as "lu", for messages. */
  readonly where: string;
  /** General, floating, finite, and with int32 indices. Its values may be the user's live ones. */
  readonly a: Csr;
  /** The user's, for what is given back. */
  readonly itype: IType;
}

/** In a floating dtype that holds `least` too. */
export function checkOperand(where: string, name: string, operand: Operand, least?: DType): CheckedMatrix {
  const own = floatingType(operand.csr.dtype);
  checkFiniteMatrix(`${where}: ${name}`, operand);
  const a = wholeRows(promoted(operand, promote(own, least ?? own)));
  if (Math.max(a.rows, a.cols, a.indices.length) >= INT32_MAX) {
    const size = `${formatShape([a.rows, a.cols])} with ${a.indices.length} entries`;
    throw new NonzerosError(
      "ERR_LIMIT",
      `${where}: ${name} is ${size}, but a factorization takes fewer than 2^31 of each`,
    );
  }
  return { where, a: withIType(a, "int32"), itype: a.itype };
}

export function checkMatrix(where: string, A: unknown, least?: DType): CheckedMatrix {
  return checkOperand(where, "A", storeOf(`${where}: A`, A).operand(), least);
}
