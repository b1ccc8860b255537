// Matrices whose eigenvalues are known, and plain measures of what the eigensolvers give.
import { fromDense } from "nonzeros";
import {
  adjointDense,
  type C,
  c,
  type Dense,
  matmulDense,
  multiplyDense,
  neg,
  plus,
  range,
  tabulate,
  times,
} from "./dense.js";
import { type Random, smallValue } from "./random.js";
import { fromScalar, toInput } from "./values.js";

export const size = ({ re, im }: C) => Math.hypot(re, im);
export const distance = (a: C, b: C) => size(plus(a, neg(b)));
export const lengthOf = (x: C[]) => Math.hypot(...x.map(size));
export const isSingle = (dtype: string) => dtype === "float32" || dtype === "complex64";

export const sparseOf = (a: Dense, dtype: any): any =>
  fromDense(
    a.at.map((row) => row.map((value) => toInput(dtype, value))),
    { dtype },
  );
export const denseOf = (M: any): Dense => tabulate(M.shape[0], M.shape[1], (i, j) => fromScalar(M.dtype, M.get(i, j)));

/** A Householder reflector, which is unitary and its own inverse. */
export function reflector(random: Random, dtype: string, n: number): Dense {
  const v = range(n).map((k) => (k === 0 ? c(1) : smallValue(random, dtype)));
  const factor = -2 / lengthOf(v) ** 2;
  return tabulate(n, n, (i, j) => plus(c(Number(i === j)), times(times(v[i], c(v[j].re, -v[j].im)), c(factor))));
}

/** Q·T·Q, which has the eigenvalues of T. */
export function disguised(random: Random, dtype: string, t: Dense): Dense {
  const q = reflector(random, dtype, t.rows);
  return matmulDense(matmulDense(q, t), q);
}

/** The largest ‖A·x − λ·M·x‖ among the columns. */
export function worstResidual(a: Dense, values: C[], vectors: Dense, m?: Dense): number {
  const residuals = values.map((value, j) => {
    const x = vectors.at.map((row) => row[j]);
    const weighted = m ? multiplyDense(m, x) : x;
    return lengthOf(multiplyDense(a, x).map((entry, i) => plus(entry, neg(times(value, weighted[i])))));
  });
  return Math.max(0, ...residuals);
}

/** The largest entry of Xᴴ·M·X − I. */
export function departureFromOrthonormal(x: Dense, m?: Dense): number {
  const gram = matmulDense(adjointDense(x), m ? matmulDense(m, x) : x);
  return Math.max(0, ...gram.at.flatMap((row, i) => row.map((value, j) => distance(value, c(Number(i === j))))));
}
