// What the generated kernel functions share, and the one place where a status becomes an error.

import type { IndexArray, Raw } from "../dtype/raw.js";
import { type DType, dtypes, type IType, itypes } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { abortError } from "./control.js";
import { LAYOUTS } from "./generated/layouts.js";
import { STATUS_RANGE, STATUSES } from "./generated/shared.js";

/** A CSR pattern that has been checked, and that nothing can change. Kernels trust it. */
export interface PatternArgument {
  readonly itype: IType;
  readonly rows: number;
  readonly cols: number;
  readonly indptr: IndexArray;
  readonly indices: IndexArray;
}

export interface CsrArgument extends PatternArgument {
  readonly dtype: DType;
  readonly data: Raw;
}

export type CsrArrays = Pick<CsrArgument, "indptr" | "indices" | "data">;

/** A result has more entries than `int32` can count. The operation can run again with `int64` indices. */
export class IndexOverflow extends NonzerosError {}

const DTYPE_CODES = new Map(dtypes.map((dtype, k) => [dtype, k * itypes.length]));

export function typeCode(dtype: DType, itype: IType): number {
  return (DTYPE_CODES.get(dtype) as number) + (itype === "int32" ? 0 : 1);
}

function errorFor(kernel: number, failure: number): Error {
  const { name, slots } = LAYOUTS[kernel];
  const argument = `${name}: ${slots[Math.floor(failure / STATUS_RANGE)]?.[0] ?? "an argument"}`;
  switch (STATUSES[failure % STATUS_RANGE]) {
    case "out-of-memory":
      return new NonzerosError("ERR_OUT_OF_MEMORY", `${name}: there is not enough memory for its work`);
    case "cancelled":
      return abortError();
    case "index-overflow":
      return new IndexOverflow("ERR_LIMIT", `${name}: the result has more entries than int32 indices can count`);
    case "bad-type":
      return new NonzerosError("ERR_TYPE", `${argument} is not an aligned typed array of the type that is needed`);
    case "bad-length":
      return new NonzerosError("ERR_SHAPE", `${argument} is too short; was its buffer detached or resized?`);
    default:
      return new NonzerosError("ERR_ARGUMENT", `${argument} is not a whole number in range`);
  }
}

export function outputsOf(kernel: number, returned: number | unknown[] | undefined): unknown[] {
  if (typeof returned === "number") throw errorFor(kernel, returned);
  return returned as unknown[];
}
