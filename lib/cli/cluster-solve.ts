// `nonzeros solve --processes N`, which hands the system to PETSc.

import { type Command, Option } from "commander";
import { counted } from "../counted.js";
import { NonzerosError } from "../errors.js";
import { commandWords } from "../host/find-program.js";
import { formatOfPath } from "../io/write.js";
import { describeStop } from "../linalg/iterative/options.js";
import type { CSRMatrix } from "../matrix/classes/formats.js";
import { DenseMatrix } from "../matrix/dense-matrix.js";
import type { Shape } from "../matrix/shape.js";
import { type PetscSolveOptions, petsc } from "../petsc/index.js";
import { PETSC_METHODS } from "../petsc/options.js";
import { isPetscFile, openObject } from "../petsc/stored-input.js";
import type { Vector } from "../vector/types.js";
import { saveFile } from "./files.js";
import { parsePositiveInteger } from "./numbers.js";
import { formatFacts, printable, report } from "./output.js";
import type { ReadFlags } from "./read-flags.js";

export interface ClusterFlags
  extends ReadFlags,
    Pick<PetscSolveOptions, "preconditioner" | "rtol" | "maxIterations" | "restart"> {
  readonly method: string;
  readonly ordering?: unknown;
  readonly out?: string;
  readonly processes?: number;
  readonly launcher?: string;
  readonly directory?: string;
  readonly petscOptions?: string;
}

interface Files {
  readonly matrix: string;
  readonly rhs: string | undefined;
  /** Reads them both into memory. */
  load(): { A: CSRMatrix; b: Vector | DenseMatrix };
}

export function withClusterFlags(command: Command): Command {
  return command
    .optionsGroup("On PETSc, under MPI:")
    .addOption(
      new Option("--processes <n>", "solve on so many processes, by default with gmres").argParser(
        parsePositiveInteger,
      ),
    )
    .option("--launcher <command>", 'such as "mpiexec --hostfile hosts" (default: mpiexec)')
    .option("--directory <folder>", "for temporary files, where every host sees them")
    .option("--petsc-options <flags>", 'PETSc\'s own, such as "-pc_type gamg -ksp_monitor"')
    .optionsGroup("Options:");
}

export function checkClusterFlags(command: Command, flags: ClusterFlags): void {
  const { processes, launcher, directory, petscOptions, method, ordering } = flags;
  if (processes === undefined) {
    if ([launcher, directory, petscOptions].some((flag) => flag !== undefined))
      command.error("error: --launcher, --directory and --petsc-options need --processes");
    return;
  }

  if (!PETSC_METHODS.some((name) => name === method))
    command.error(`error: with --processes, --method must be one of ${PETSC_METHODS.join(", ")}`);
  if (ordering !== undefined) command.error("error: with --processes, PETSc chooses the ordering");
}

/** PETSc files stay on the disk, unless a flag changes how they are read. */
function systemOf(
  { matrix, rhs, load }: Files,
  flags: ClusterFlags,
): { A: CSRMatrix | string; b: Vector | string; shape: Shape } {
  const areAsStored = [flags.dtype, flags.symmetry, flags.shape].every((flag) => flag === undefined);
  if (areAsStored && rhs !== undefined && isPetscFile(matrix) && isPetscFile(rhs))
    return { A: matrix, b: rhs, shape: openObject("A", matrix, "sparse").shape };

  const { A, b } = load();
  if (b instanceof DenseMatrix)
    throw new NonzerosError("ERR_SHAPE", `--processes takes one right-hand side, but ${rhs} has ${b.shape[1]}`);
  return { A, b, shape: A.shape };
}

export async function solveWithPetsc(files: Files, flags: ClusterFlags): Promise<void> {
  const { processes, directory, preconditioner, rtol, maxIterations, restart, out } = flags;
  const cluster = petsc({
    processes,
    directory,
    launcher: flags.launcher === undefined ? undefined : commandWords(flags.launcher),
  });
  const method = flags.method as NonNullable<PetscSolveOptions["method"]>;
  const options = flags.petscOptions?.split(/\s+/).filter(Boolean);
  const { A, b, shape } = systemOf(files, flags);

  const start = performance.now();
  const streamsOut = out !== undefined && formatOfPath(out) === "petsc";
  const settings = { method, preconditioner, rtol, maxIterations, restart, options, out: streamsOut ? out : undefined };
  const { x, converged, reason, iterations, residual, engine } = await cluster.solve(A, b, settings);
  const seconds = (performance.now() - start) / 1000;

  if (engine.output && !flags.json) console.error(printable(engine.output));
  if (!converged) {
    const outcome = describeStop({ reason, iterations, residual });
    throw new NonzerosError(
      "ERR_NOT_CONVERGED",
      `solve: ${method} did not converge: ${outcome}${streamsOut ? `; ${out} has its best x` : ""}`,
    );
  }

  if (out !== undefined && !streamsOut) saveFile(out, x);
  report(flags.json, { method, residual, seconds, iterations, shape, engine }, () =>
    formatFacts({
      Method: `${method}, ${counted(iterations, "iteration")}`,
      Engine: `PETSc ${engine.version} on ${processes} processes, with ${engine.package ?? engine.preconditioner}`,
      Unused: engine.unusedOptions.join(" "),
      Residual: residual.toExponential(1),
      Time: `${seconds.toFixed(3)} s`,
      Solution: out,
    }),
  );
}
