// It needs mpiexec and petsc4py; examples/petsc/main.ts says how to get them.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fromDense, readMatrix, writeMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { runNode, temporaryFolder } from "../support/processes.js";

/** Open MPI refuses a container's root user, and more processes than it counts cores. */
const MPI = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
};

describe("PETSc", () => {
  it("solves the example's system on two processes", () => {
    const { status, stdout, stderr } = runNode(["--import", "tsx", "examples/petsc/main.ts"], MPI);
    expect(status, stderr).toBe(0);
    expect(stdout).toContain("on 2 processes");
    expect(Number(/residual is (\S+)\./.exec(stdout)?.[1])).toBeLessThan(1e-8);
  });

  it("reads our matrix, and writes its transpose for us", () => {
    const [ours, theirs] = ["a.petsc", "t.petsc"].map(
      (
        (folder) => (name: string) =>
          join(folder, name)
      )(temporaryFolder()),
    );
    writeMatrix(
      ours,
      fromDense([
        [0.1, 2, 0],
        [0, 0, -3],
      ]),
    );
    const script = `import sys, glob; sys.path += glob.glob("/usr/lib/petscdir/*/*-real/lib/python3/dist-packages")
from petsc4py.PETSc import Mat, Viewer
Mat().load(Viewer().createBinary(sys.argv[1], "r")).transpose().view(Viewer().createBinary(sys.argv[2], "w"))`;
    execFileSync(process.env.PYTHON ?? "/usr/bin/python3", ["-c", script, ours, theirs], {
      env: { ...process.env, ...MPI },
    });
    expect(readMatrix(theirs).toArray()).toEqual([
      [0.1, 0],
      [2, 0],
      [0, -3],
    ]);
  });
});
