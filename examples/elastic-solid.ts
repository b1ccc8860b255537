// Linear elasticity on a box of unit cubes, in trilinear elements. On a regular grid each integral is a Kronecker product
// of those along the three axes, so no loop over elements is needed.
import { type CSRMatrix, coo, type DenseMatrix, dense, diags, kron } from "nonzeros";

type Matrix = CSRMatrix<"float64">;

const AXES = [0, 1, 2];

/** Along a line of n nodes: ∫φᵢ·φⱼ, ∫φᵢ′·φⱼ′ and ∫φᵢ′·φⱼ. The end nodes have half an element. */
function lineIntegrals(n: number): { mass: Matrix; stiffness: Matrix; slope: Matrix } {
  const line = (below: number, above: number, [first, inner, last]: number[]): Matrix =>
    diags([below, above], [-1, 1], { shape: [n, n] }).withDiagonal(
      new Float64Array(n).fill(inner).fill(first, 0, 1).fill(last, -1),
    );
  return {
    mass: line(1 / 6, 1 / 6, [1 / 3, 2 / 3, 1 / 3]),
    stiffness: line(-1, -1, [1, 2, 1]),
    slope: line(0.5, -0.5, [-0.5, 0, 0.5]),
  };
}

/** The stiffness of so many nodes along each axis, with three unknowns a node and x changing fastest; and the nodes' places. */
export function elasticSolid(
  sides: number[],
  young: number,
  poisson: number,
): { K: Matrix; nodes: DenseMatrix<"float64"> } {
  const lambda = (young * poisson) / ((1 + poisson) * (1 - 2 * poisson));
  const mu = young / (2 * (1 + poisson));
  const lines = sides.map(lineIntegrals);

  // ∫∂ₚφᵢ·∂_qφⱼ
  function derivatives(p: number, q: number): Matrix {
    const factors = lines.map(({ mass, stiffness, slope }, axis) => {
      if (axis === p) return axis === q ? stiffness : slope;
      return axis === q ? slope.T : mass;
    });
    return kron(factors.reverse());
  }

  // The pair (p, q) couples the components p and q by λ, q and p by μ, and for p = q each with itself by μ too.
  const couplings = (p: number, q: number): Matrix =>
    coo({
      shape: [3, 3],
      row: [p, q, ...AXES],
      col: [q, p, ...AXES],
      data: [lambda, mu, ...AXES.map(() => (p === q ? mu : 0))],
    })
      .toCSR()
      .prune();
  const terms = AXES.flatMap((p) => AXES.map((q) => kron(derivatives(p, q), couplings(p, q))));

  const [nx, ny, nz] = sides;
  const places = Array.from({ length: nx * ny * nz }, (_, k) => [
    k % nx,
    Math.floor(k / nx) % ny,
    Math.floor(k / (nx * ny)),
  ]);
  return { K: terms.reduce((sum, term) => sum.add(term)), nodes: dense(places) };
}
