// The problems that multigrid is for.
import { coo, dense, diags, kron, kronsum } from "nonzeros";
import { range } from "./dense.js";

const tridiagonal = (n: number, values: number[]): any => diags(values, [-1, 0, 1], { shape: [n, n] });

/** −Σ weight·∂²u on a grid, with a wind along the first axis by upwind differences. */
export const poisson = (sides: number[], weights = [1, 1, 1], wind = 0): any =>
  sides
    .map((n, axis) => tridiagonal(n, axis === 0 ? [-1 - wind, 2 + wind, -1] : [-1, 2, -1]).scale(weights[axis]))
    .reduce((A, B) => kronsum(A, B));

/** Bilinear elements that are `stretch` times as long as they are wide, which gives positive entries. */
export function stretched(side: number, stretch: number): any {
  const [K, M] = [tridiagonal(side, [-1, 2, -1]), tridiagonal(side, [1, 4, 1])];
  return kron(K, M).add(kron(M, K), { alpha: stretch ** -2 });
}

/** The Laplacian of a square grid whose edges have these conductances. It is singular, with the constant as null vector. */
export function neumann(side: number, conductance = (_x: number, _y: number) => 1): any {
  const edges = range(side * side).flatMap((k) => {
    const [x, y] = [k % side, Math.floor(k / side)];
    return [x + 1 < side && k + 1, y + 1 < side && k + side].flatMap((to) => (to ? [[k, to, conductance(x, y)]] : []));
  });
  const [row, col, data] = range(3).map((field) => edges.map((edge) => edge[field]));
  const W = coo({ shape: [side * side, side * side], row, col, data }).toCSR();
  const both = W.add(W.T);
  return both.neg().withDiagonal(both.sum(1));
}

/** A cantilever of linear elastic material, in bilinear or trilinear elements, that is clamped where its first axis ends. */
export function elasticity(sides: number[]) {
  const d = sides.length;
  // Along one axis, ∫φᵢφⱼ, ∫φᵢ′φⱼ′ and ∫φᵢ′φⱼ.
  const integrals = sides.map((n, axis) => {
    const withEnds = (values: number[], first: number, last: number) => {
      const M = tridiagonal(n, values).toLL();
      if (axis > 0) M.set(0, 0, first);
      M.set(n - 1, n - 1, last);
      return M.toCSR();
    };
    return {
      mass: withEnds([1 / 6, 4 / 6, 1 / 6], 1 / 3, 1 / 3),
      stiffness: withEnds([-1, 2, -1], 1, 1),
      slope: withEnds([0.5, 0, -0.5], -0.5, 0.5),
    };
  });
  // ∫∂ₚφᵢ·∂_qφⱼ
  const derivatives = (p: number, q: number): any =>
    kron(
      integrals
        .map(({ mass, stiffness, slope }, axis) => {
          if (axis === p) return axis === q ? stiffness : slope;
          return axis === q ? slope.T : mass;
        })
        .reverse(),
    );

  const unit = (p: number, q: number) => coo({ shape: [d, d], row: [p], col: [q], data: [1] });
  const terms = range(d * d).flatMap((k) => {
    const [p, q] = [k % d, Math.floor(k / d)];
    const [lambda, mu] = [1.5, 1];
    return [
      kron(derivatives(p, q), unit(p, q).scale(lambda).add(unit(q, p).scale(mu))),
      kron(derivatives(p, p), unit(q, q).scale(mu)),
    ];
  });

  const nodes = sides.reduce((a, b) => a * b);
  const strides = sides.map((_, axis) => sides.slice(0, axis).reduce((a, b) => a * b, 1));
  const data = new Float64Array(nodes * d).map((_, k) => Math.floor(Math.floor(k / d) / strides[k % d]) % sides[k % d]);
  return { A: terms.reduce((A: any, B) => A.add(B)) as any, coordinates: dense({ shape: [nodes, d], data }) };
}
