// What factoring a matrix would cost, for a method that could also do without.

import type { Csr } from "../../matrix/csr.js";
import { orderSymmetrically } from "./analysis.js";

/** In the multiplications of a sparse product. The dense kernels do about this many flops in the time of one. */
const FRONTAL_SPEED = 20;
/** The ordering, the scaling and the checks, for each entry of the matrix. */
const COST_PER_ENTRY = 200;

/** Of the factorization, and of one solve with it, from a minimum degree order. LU has two triangles, and Cholesky one. */
export function predictFactorization(a: Csr, triangles: number): { factoring: number; solving: number } {
  const { work, entries } = orderSymmetrically(a, "amd", triangles);
  return {
    factoring: (triangles * work) / FRONTAL_SPEED + COST_PER_ENTRY * a.indices.length,
    solving: 3 * entries + 10 * a.rows,
  };
}
