// The eigenvalues and invariant subspaces of a small general matrix.

import { reorderSchur, smallSchur, triangleEigenvectors } from "../../backend/generated/kernels.js";
import { promote } from "../../dtype/promotion.js";
import { isComplex } from "../../dtype/table.js";
import * as vec from "../../vector/algebra/index.js";
import { copyValues } from "../../vector/values.js";
import { toDoubles } from "../numbers.js";
import { Small } from "./matrix.js";
import { eigenpairsOf } from "./symmetric.js";

/** A = Z·T·Zᴴ, with T upper triangular. It is complex, whatever A is. */
export class SchurForm {
  readonly T: Small;
  readonly Z: Small;

  constructor(A: Small) {
    const { rows: n } = A;
    const dtype = promote(A.dtype, "complex128");
    this.T = A.withValues(copyValues(A.astype(dtype).values));
    this.Z = Small.zeros(dtype, n, n);
    smallSchur(dtype, n, this.T.values.raw, this.Z.values.raw);
  }

  /** Brings the eigenvalues at these places to the front, in this order. */
  reorder(places: readonly number[]): void {
    const { dtype, rows: n, values } = this.T;
    reorderSchur(dtype, n, places.length, Float64Array.from(places), values.raw, this.Z.values.raw);
  }

  /** Those of the first `count` eigenvalues, of unit length. Eigenvalues as close as `closeness` may count as copies. */
  eigenvectors(count: number, closeness: number): Small {
    const leading = this.T.resized(count, count);
    const vectors = Small.zeros(leading.dtype, count, count);
    triangleEigenvectors(leading.dtype, count, leading.values.raw, closeness, vectors.values.raw);
    return this.Z.resized(this.Z.rows, count).times(vectors);
  }
}

/**
 * A real orthonormal basis for orthonormal columns whose span is closed under conjugation. Their projector Z·Zᴴ is then real,
 * and the basis is its eigenvectors for the eigenvalue 1.
 */
export function realBasisOf(Z: Small): Small {
  const { rows: n } = Z;
  const projector = vec.partOf("real", Z.times(Z.adjoint()).values);
  const { values, vectors } = eigenpairsOf({ entries: projector, stride: n, size: n });
  const weights = toDoubles(values);
  const order = [...weights.keys()].sort((a, b) => weights[b] - weights[a]);
  return new Small(n, n, vectors).pickColumns(order.slice(0, Z.cols));
}

/** The eigenvalues, as doubles in no order, and the eigenvectors of a matrix that is Hermitian but for rounding. */
export function hermitianEigenpairs(H: Small): { values: Float64Array; vectors: Small } {
  if (isComplex(H.dtype)) {
    const { T, Z } = new SchurForm(H);
    return { values: toDoubles(T.diagonal()), vectors: Z.astype(H.dtype) };
  }

  const { values, vectors } = eigenpairsOf({ entries: H.values, stride: H.rows, size: H.rows });
  return { values: toDoubles(values), vectors: H.withValues(vectors) };
}
