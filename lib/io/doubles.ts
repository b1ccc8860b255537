// For the formats that hold nothing but doubles.
import { DTYPE_TABLE, isComplex, isInteger } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { formatScalar, isComplexInput, type Scalar } from "../vector/element.js";
import type { Float128 } from "../vector/float128.js";
import { castValues, readValue, type Values } from "../vector/values.js";

/** Only 64-bit integers and long doubles can lose anything, and then the file is refused. */
export function asDoubles(where: string, values: Values, format: string): Values {
  const { dtype } = values;
  const doubles = castValues(values, isComplex(dtype) ? "complex128" : "float64");
  if (DTYPE_TABLE[dtype].bits <= (isInteger(dtype) ? 32 : 64)) return doubles;
  const widened = isInteger(dtype) ? doubles : castValues(doubles, dtype);
  for (let k = 0; k < values.length; k++) {
    const [value, kept] = [readValue(values, k), readValue(widened, k)];
    if (typeof value === "bigint" ? value === BigInt(kept as number) : isSame(value, kept)) continue;
    const reason = `the value ${formatScalar(value)} is not exact in the doubles of a ${format} file`;
    throw new NonzerosError("ERR_TYPE", `${where}: ${reason}; astype("${doubles.dtype}") rounds on purpose`);
  }
  return doubles;
}

function isSame(a: Scalar, b: Scalar): boolean {
  if (isComplexInput(a) && isComplexInput(b)) return isSame(a.re, b.re) && isSame(a.im, b.im);
  return (a as Float128).compare(b as Float128) === 0 || Number.isNaN(Number(a));
}
