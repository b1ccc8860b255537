// `npm start` finds the steady temperature of a cooled plate. `npm start -- FILE` solves A·x = A·1 for a matrix file.
import { coo, fromDense, info, readMatrix, type SparseMatrix, solve, type Vector } from "nonzeros";

interface Problem {
  readonly title: string;
  readonly A: SparseMatrix;
  readonly b: Vector;
}

/**
 * A square steel plate with a copper disc at its centre, which gives off 10 W. Its edge is held at 0 °C.
 * Finite volumes: the heat that crosses a face is its conductance times the difference in temperature.
 */
function heatedPlate(cells: number): Problem {
  const thickness = 0.002;
  const isCopper = (x: number, y: number): boolean => Math.hypot(x - cells / 2, y - cells / 2) < cells / 8;
  const conductivity = (x: number, y: number): number => (isCopper(x, y) ? 400 : 50);
  const [row, col, data]: number[][] = [[], [], []];
  const add = (i: number, j: number, value: number): void => {
    row.push(i);
    col.push(j);
    data.push(value);
  };
  const heated = new Float64Array(cells * cells);
  for (let cell = 0; cell < heated.length; cell++) {
    const [x, y] = [cell % cells, Math.floor(cell / cells)];
    heated[cell] = isCopper(x, y) ? 1 : 0;
    for (const [nx, ny] of [
      [x - 1, y],
      [x + 1, y],
      [x, y - 1],
      [x, y + 1],
    ]) {
      const conductance = (2 * thickness) / (1 / conductivity(x, y) + 1 / conductivity(nx, ny));
      add(cell, cell, conductance); // Duplicates are summed.
      if (Math.min(nx, ny) >= 0 && Math.max(nx, ny) < cells) add(cell, nx + cells * ny, -conductance);
    }
  }
  const heatedCells = heated.reduce((sum, value) => sum + value);
  const A = coo({ shape: [heated.length, heated.length], row, col, data }).toCSR();
  return {
    title: `heat conduction in a plate of ${cells} × ${cells} cells`,
    A,
    b: heated.map((share) => (10 * share) / heatedCells),
  };
}

function fromFile(file: string): Problem {
  const A = readMatrix(file);
  return { title: file, A, b: A.matvec(new Float64Array(A.shape[1]).fill(1)) };
}

function lengthOf(v: Vector): number {
  return Number(fromDense([v]).norm("fro"));
}

function solveAndReport({ title, A, b }: Problem): void {
  const start = performance.now();
  const x = solve(A, b);
  const milliseconds = performance.now() - start;
  const residual = lengthOf(A.matvec(x, { out: b.slice(), beta: -1 })) / lengthOf(b);
  const { backend, simd, threads } = info();
  console.log(`problem   ${title}
size      ${A.shape.join(" × ")}, ${A.nnz} entries, ${A.dtype}
back end  ${backend}, ${simd}, ${threads} ${threads === 1 ? "thread" : "threads"}
residual  ${(residual || 0).toExponential(2)}
time      ${milliseconds.toFixed(1)} ms, by a direct solver`);
}

try {
  const [file] = process.argv.slice(2);
  solveAndReport(file === undefined ? heatedPlate(300) : fromFile(file));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
