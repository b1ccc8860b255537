// Solves Poisson's equation in a cube with PETSc, from files, so that Node never holds the matrix.
// Usage: main.ts [SIDE [PROCESSES [LAUNCHER…]]]. docs/clusters.md says how to get PETSc.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { diags, eye, kron, kronsum, readVector, vec, writeMatrix } from "nonzeros";
import { petsc, petscMatrixWriter } from "nonzeros/petsc";

const [side = 40, processes = 2] = process.argv.slice(2, 4).map(Number);
const launcher = process.argv.length > 4 ? process.argv.slice(4) : undefined;
const unknowns = side ** 3;

/** One plane of the grid at a time: its own equations, and its coupling to the planes beside it. */
function writeOperator(path: string): void {
  const line = diags([-1, 2, -1], [-1, 0, 1], { shape: [side, side] });
  const [plane, samePlace, samePlane] = [kronsum(line, line), eye(side ** 2), eye(side)];

  const writer = petscMatrixWriter(path, { shape: [unknowns, unknowns] });
  for (let z = 0; z < side; z++) writer.append(kron(samePlane.slice(z), plane).add(kron(line.slice(z), samePlace)));
  writer.close();
}

// On a cluster, this is a folder that every host sees.
const directory = mkdtempSync(join(tmpdir(), "poisson-"));
try {
  const [A, b, out] = ["A", "b", "x"].map((name) => join(directory, `${name}.petsc`));
  writeOperator(A);
  writeMatrix(b, new Float64Array(unknowns).fill(1 / (side + 1) ** 2));

  const cluster = petsc({ processes, launcher, directory });
  const { iterations, residual, engine } = await cluster.solve(A, b, { method: "cg", preconditioner: "amg", out });
  console.log(`PETSc ${engine.version} ran ${engine.method} with ${engine.preconditioner} on ${processes} processes.`);
  console.log(`${iterations} iterations left a residual of ${residual.toExponential(1)}.`);
  console.log(`The peak is ${vec.max(readVector(out, { dtype: "float64" })).toFixed(4)}.`);
} finally {
  rmSync(directory, { recursive: true });
}
