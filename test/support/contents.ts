import { DenseMatrix, Factorization, Float128, isSparse, LinearOperator } from "nonzeros";

/** Anything that the library gives, as text that is equal for equal contents. */
export function contentsOf(value: any): string {
  if (typeof value !== "object" || value === null || value instanceof Float128) return String(value);
  if (value instanceof Float64Array || value instanceof Int32Array) return `[${value.join()}]`;
  if (isSparse(value)) return `${value.format} ${value.shape} ${value.dtype} ${contentsOf(value.find())}`;
  if (value instanceof DenseMatrix) return `${value.shape} ${value.order} ${contentsOf(value.data)}`;
  if (value instanceof Factorization) return contentsOf((value as any).factors());
  if (value instanceof LinearOperator) return contentsOf(value.matvec(new Array(value.shape[1]).fill(1)));
  return `[${Array.from(Symbol.iterator in value ? value : Object.entries(value), contentsOf).join()}]`;
}
