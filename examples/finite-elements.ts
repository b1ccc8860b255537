// Linear triangles for −Δu = f on the unit square, with u = 0 on its edge. The exact u is sin(πx)·sin(πy).
import { constrain, ll, solve, vec } from "nonzeros";

type Point = readonly [x: number, y: number];

const exact = ([x, y]: Point): number => Math.sin(Math.PI * x) * Math.sin(Math.PI * y);

/** A square of `cells` × `cells`, each cut into two triangles. */
function mesh(cells: number): { points: Point[]; triangles: number[][] } {
  const side = cells + 1;
  const points = Array.from(
    { length: side * side },
    (_, k): Point => [(k % side) / cells, Math.floor(k / side) / cells],
  );
  const triangles = points.flatMap(([x, y], k) =>
    x < 1 && y < 1
      ? [
          [k, k + 1, k + side + 1],
          [k, k + side + 1, k + side],
        ]
      : [],
  );
  return { points, triangles };
}

/** K(p, q) = (edge opposite p) · (edge opposite q) / (4·area) */
function element([a, b, c]: Point[]): { stiffness: number[][]; area: number } {
  const edges = [
    [b, c],
    [c, a],
    [a, b],
  ].map(([from, to]) => [to[0] - from[0], to[1] - from[1]]);
  const area = Math.abs(edges[0][0] * edges[1][1] - edges[0][1] * edges[1][0]) / 2;
  return { stiffness: edges.map((p) => edges.map((q) => (p[0] * q[0] + p[1] * q[1]) / (4 * area))), area };
}

for (const cells of [16, 32, 64]) {
  const { points, triangles } = mesh(cells);
  const K = ll({ shape: [points.length, points.length], symmetry: "symmetric" });
  const load = new Float64Array(points.length);
  for (const nodes of triangles) {
    const { stiffness, area } = element(nodes.map((node) => points[node]));
    K.addBlock(nodes, nodes, stiffness);
    for (const node of nodes) load[node] += (2 * Math.PI ** 2 * exact(points[node]) * area) / 3;
  }

  const isOnEdge = points.map((point) => point.some((coordinate) => coordinate === 0 || coordinate === 1));
  const { A, b } = constrain(K, load, isOnEdge, 0);
  const error = vec.norm(vec.sub(solve(A, b), points.map(exact)), Infinity);
  console.log(`${A.shape[0]} unknowns, ${A.nnz} entries, largest error ${error.toExponential(2)}`);
}
