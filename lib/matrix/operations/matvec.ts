// The arguments of `matvec`, for matrices and operators alike.
import { checkOptions, typeError } from "../../arguments.js";
import { promote } from "../../dtype/promotion.js";
import { mayOverlap, type Raw } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { checkScalar, elementOf } from "../../vector/element.js";
import { checkVector, type Given, isVector, promoteWith, valuesOf, widenFor } from "../../vector/given.js";
import type { ScalarInput, VectorInput } from "../../vector/types.js";
import { allocateValues, copyValues, rawScalar, readValue } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import { checkLength, type Shape } from "../shape.js";

/** The settings of `matvec`, which computes `alpha·A·x + beta·out`. */
export interface MatvecOptions<Out = VectorInput, Factor = ScalarInput> {
  /** Gets the result, and is returned. It may overlap `x`. Its dtype must be at least as wide as the result's. */
  readonly out?: Out;
  /** 1 by default. */
  readonly alpha?: Factor;
  /** 0 by default, and then `out` is not read. */
  readonly beta?: Factor;
}

/** Something that multiplies vectors. */
export interface Multiplier {
  readonly shape: Shape;
  readonly dtype: DType;
  /** y = alpha·A·x + beta·y, all in `dtype`. A null alpha is 1 and a null beta 0. x and y do not overlap. */
  multiply(dtype: DType, x: Raw, y: Raw, alpha: Raw | null, beta: Raw | null): void;
}

const OPTIONS = ["out", "alpha", "beta"] as const;

function resultDType(matrix: DType, x: Given, alpha: unknown, beta: unknown, out: Given | undefined): DType {
  let dtype = promoteWith(matrix, x);
  if (alpha !== undefined) dtype = widenFor(dtype, alpha);
  if (beta !== undefined) dtype = widenFor(dtype, beta);
  if (!out || out.dtype === dtype) return dtype;
  if (!out.dtype && Array.isArray(out.list)) return beta === undefined ? dtype : promoteWith(dtype, out);
  if (out.dtype && promote(dtype, out.dtype) === out.dtype) return out.dtype;
  throw new NonzerosError("ERR_TYPE", `matvec: out is ${out.dtype ?? "too narrow"}, but the result is ${dtype}`);
}

/** null for a beta of zero. */
function betaFactor(beta: unknown, dtype: DType): Raw | null {
  if (beta === undefined) return null;
  const value = checkScalar("matvec: beta", beta, dtype);
  return elementOf(dtype).isZero(value) ? null : rawScalar(dtype, value);
}

export function matvec(a: Multiplier, vector: VectorInput, options?: MatvecOptions): VectorInput {
  const { out, alpha, beta } = checkOptions("matvec", options, OPTIONS);
  if (!isVector(vector) && /(Matrix|MatrixView|LLView)\]$/.test(Object.prototype.toString.call(vector)))
    throw typeError("matvec: x", vector, "a vector; for a matrix, use matmul");
  const given = checkVector("matvec: x", vector);
  const target = out === undefined ? undefined : checkVector("matvec: out", out);
  const dtype = resultDType(a.dtype, given, alpha, beta, target);
  const alphaRaw = alpha === undefined ? null : rawScalar(dtype, checkScalar("matvec: alpha", alpha, dtype));
  const betaRaw = betaFactor(beta, dtype);
  if (betaRaw && !target) throw new NonzerosError("ERR_ARGUMENT", "matvec: beta multiplies out, but there is no out");
  const x = valuesOf("matvec: x", given, dtype);
  const { shape } = a;
  checkLength("matvec", "x", x.length, shape[1], shape);
  if (target) checkLength("matvec", "out", target.length, shape[0], shape);

  const y =
    target && (target.dtype || betaRaw) ? valuesOf("matvec: out", target, dtype) : allocateValues(dtype, shape[0]);
  a.multiply(dtype, target && mayOverlap(x.raw, y.raw) ? copyValues(x).raw : x.raw, y.raw, alphaRaw, betaRaw);
  if (Array.isArray(out)) for (let i = 0; i < y.length; i++) out[i] = readValue(y, i);
  return out ?? asVector(y);
}
