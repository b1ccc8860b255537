// Large grids, made by the library itself: for tests that need size, and no independent answer.
import { diags, eye, kron } from "nonzeros";

export const chain = (n: number, diagonal = 2): any => diags([-1, diagonal, -1], [-1, 0, 1], { shape: [n, n] });

/** The Kronecker sum of chains. */
export const gridOfChains = (sides: number[], diagonal = 2): any =>
  sides.map((n) => chain(n, diagonal)).reduce((A, B) => kron(A, eye(B.shape[0])).add(kron(eye(A.shape[0]), B)));
