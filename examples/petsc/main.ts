// Hands a system to PETSc on several MPI processes, and checks its answer here.
// On Debian: apt install python3-petsc4py openmpi-bin. PYTHON names the interpreter that has petsc4py.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { diags, eye, kron, readVector, writeMatrix } from "nonzeros";

const SIDE = 200;
const PROCESSES = 2;

// Convection and diffusion on a square grid.
const line = diags([-1.2, 2, -0.8], [-1, 0, 1], { shape: [SIDE, SIDE] });
const A = kron(line, eye(SIDE)).add(kron(eye(SIDE), line));
const b = Float64Array.from({ length: SIDE ** 2 }, (_, k) => 1 + Math.sin(k));

const folder = mkdtempSync(join(tmpdir(), "nonzeros-petsc-"));
try {
  const [matrixFile, rhsFile, solutionFile] = ["A", "b", "x"].map((name) => join(folder, `${name}.petsc`));
  writeMatrix(matrixFile, A);
  writeMatrix(rhsFile, b);
  const solver = [process.env.PYTHON ?? "/usr/bin/python3", fileURLToPath(new URL("solve.py", import.meta.url))];
  execFileSync("mpiexec", ["-n", String(PROCESSES), ...solver, matrixFile, rhsFile, solutionFile], {
    stdio: "inherit",
  });

  const x = readVector(solutionFile, { dtype: "float64" });
  const norm = (v: Float64Array): number => Math.sqrt(v.reduce((sum, value) => sum + value * value, 0));
  const residual = norm(A.matvec(x, { out: b.slice(), beta: -1 })) / norm(b);
  console.log(`Checked in Node: the residual is ${residual.toExponential(1)}.`);
  if (!(residual < 1e-8)) throw new Error("PETSc's answer does not solve the system");
} finally {
  rmSync(folder, { recursive: true });
}
