import { type CSRMatrix, diags, eye, kron, random } from "nonzeros";
import type { GeneratedName } from "./messages.js";

type Matrix = CSRMatrix<"float64">;

/** −∇²u + wind·∇u on a grid, by upwind differences: a Kronecker sum of the operator on a line. */
function grid(side: number, dimensions: number, wind = 0): Matrix {
  const line = diags([-1 - wind, 2 + wind, -1], [-1, 0, 1], { shape: [side, side] });
  if (dimensions === 1) return line;
  const slice = grid(side, dimensions - 1, wind);
  return kron(eye(side), slice).add(kron(line, eye(slice.shape[0])));
}

/** The conductances of a random network of resistors, with every node tied to ground. */
function network(nodes: number): Matrix {
  const links = random([nodes, nodes], { density: 1.2 / nodes, seed: 1 });
  const both = links.add(links.T);
  return diags([both.sum(1)], [0])
    .add(eye(nodes))
    .sub(both);
}

export const MAKERS: Record<GeneratedName, () => Matrix> = {
  Plate: () => grid(200, 2),
  Cube: () => grid(20, 3),
  Convection: () => grid(12, 3, 4),
  Network: () => network(1500),
};
