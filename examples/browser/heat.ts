// Steady heat in a plate, ∇·(k∇T) = 0, by finite volumes. No heat crosses a wall or the plate's edge.
import { type CSRMatrix, cholesky, connectedComponents, constrain, diags, eye, kron, vstack } from "nonzeros";
import { CELL, COLD, type Drawing, HOT } from "./drawing.js";

type Matrix = CSRMatrix<"float64">;

export interface Heat {
  /** For each cell, in °C. It is NaN in a wall, and where no spot decides it. */
  readonly temperatures: Float64Array;
  /** The cells whose temperature had to be solved for. */
  readonly unknowns: number;
}

/** One row for each pair of neighbouring cells, which takes the difference of their temperatures. */
function gradientOf(width: number, height: number): Matrix {
  const differences = (cells: number): Matrix => diags([-1, 1], [0, 1], { shape: [cells - 1, cells] });
  return vstack([kron(eye(height), differences(width)), kron(differences(height), eye(width))]);
}

/** 1 for each cell that heat from a spot can reach. Any constant would do for the rest, so K alone is singular. */
function reachedFromSpots(K: Matrix, cells: Uint8Array): Uint8Array {
  // A stored zero would count as an edge.
  const { count, labels } = connectedComponents(K.prune());

  const hasSpot = new Uint8Array(count);
  cells.forEach((cell, i) => {
    if (cell === CELL.hot || cell === CELL.cold) hasSpot[labels[i]] = 1;
  });
  return cells.map((_, i) => hasSpot[labels[i]]);
}

/** Analyses a plate of this size once, and gives a function that solves any drawing on it. */
export function heatSolver(width: number, height: number): (drawing: Drawing) => Heat {
  const gradient = gradientOf(width, height);
  const cellsOfPairs = gradient.abs();
  const noSources = new Float64Array(width * height);

  // A plate without walls has every entry that a drawing can have, so its analysis serves them all.
  const factor = cholesky(gradient.gram().add(eye(width * height)));

  return ({ cells }: Drawing): Heat => {
    // K = Gᵀ·diag(k)·G, where the conductance k of a pair is 0 if either cell is a wall, and otherwise 1.
    const isWall = noSources.map((_, i) => Number(cells[i] === CELL.wall));
    const conductances = cellsOfPairs.matvec(isWall).map((walls) => Number(walls === 0));
    const K = gradient.gram(conductances);

    // Spots are fixed at their temperatures, and so are the cells that they cannot reach, at any value.
    const isReached = reachedFromSpots(K, cells);
    const fixed: number[] = [];
    cells.forEach((cell, i) => {
      if (cell !== CELL.metal || !isReached[i]) fixed.push(i);
    });
    const values = fixed.map((i) => (cells[i] === CELL.hot ? HOT : COLD));
    const { A, b } = constrain(K, noSources, fixed, values);

    const solution = factor.update(A).solve(b);
    return {
      temperatures: solution.map((temperature, i) => (isReached[i] ? temperature : Number.NaN)),
      unknowns: cells.length - fixed.length,
    };
  };
}
