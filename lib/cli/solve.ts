import { type Command, Option } from "commander";
import { counted } from "../counted.js";
import { floatingType } from "../dtype/promotion.js";
import { NonzerosError } from "../errors.js";
import type { Loaded } from "../io/load.js";
import { METHODS } from "../linalg/iterative/solvers.js";
import { ORDERING_NAMES } from "../linalg/ordering/fill-reducing.js";
import { NAMED_PRECONDITIONERS } from "../linalg/preconditioners/named.js";
import { relativeResidual } from "../linalg/residual.js";
import { SOLVE_METHODS, type SolveOptions, solveAndTell } from "../linalg/solve.js";
import * as vec from "../linalg/vec/index.js";
import type { CSRMatrix } from "../matrix/classes/formats.js";
import { DenseMatrix } from "../matrix/dense-matrix.js";
import type { Vector } from "../vector/types.js";
import { ones } from "../vector/values.js";
import { asVector } from "../vector/vector.js";
import { type ClusterFlags, checkClusterFlags, solveWithPetsc, withClusterFlags } from "./cluster-solve.js";
import { checkOutput, loadFile, matrixOf, saveFile, tableOf } from "./files.js";
import { parseNonNegative, parsePositiveInteger, parseWholeNumber } from "./numbers.js";
import { formatFacts, report } from "./output.js";
import { withProgress } from "./progress.js";
import { withReadFlags } from "./read-flags.js";
import { suggestingIndexBase, tellReading } from "./reading.js";

const PRECONDITIONERS = { none: () => undefined, ...NAMED_PRECONDITIONERS };

interface Flags extends ClusterFlags {
  readonly ordering?: SolveOptions["ordering"];
  readonly damp?: number;
  readonly method: NonNullable<SolveOptions["method"]>;
}

const DEFAULT_PRECONDITIONERS: Partial<Record<Flags["method"], keyof typeof PRECONDITIONERS>> = {
  cg: "jacobi",
  gmres: "ilu",
  lgmres: "ilu",
  bicgstab: "ilu",
  tfqmr: "ilu",
};

/** The flags that describe one file are the matrix's, so the right-hand side takes only the others. */
function loadRightHandSide(file: string, flags: Flags): Loaded {
  const { maxDimension, maxEntries, maxBytes, decimal, dtype } = flags;
  const settings = { maxDimension, maxEntries, maxBytes, decimal, dtype: dtype && floatingType(dtype) };
  return loadFile(file, settings, "vector");
}

/** A file with one row or column is a vector, and any other holds several right-hand sides. */
function rightHandSide(A: CSRMatrix, loaded: Loaded | undefined): Vector | DenseMatrix {
  if (!loaded) return A.matvec(asVector(ones(floatingType(A.dtype), A.shape[1])));

  const dense = tableOf(loaded);
  return dense.shape[1] === 1 || (dense.shape[0] === 1 && A.shape[0] !== 1)
    ? asVector(dense.values)
    : new DenseMatrix(dense);
}

function hasPositiveDiagonal(A: CSRMatrix): boolean {
  return Math.min(...A.shape) === 0 || Number(vec.min(vec.real(A.diagonal()))) > 0;
}

function checkFlags(command: Command, flags: Flags): void {
  const { method, ordering, rtol, maxIterations, restart, damp, preconditioner, out } = flags;
  if (out !== undefined) checkOutput(command, out);
  if (method in METHODS && ordering !== undefined)
    command.error(`error: --ordering is for direct methods, not for ${method}`);
  if (!(method in METHODS) && [rtol, maxIterations, restart, preconditioner].some((flag) => flag !== undefined))
    command.error("error: --rtol, --max-iterations, --restart and --preconditioner need an iterative --method");
  if (restart !== undefined && !method.endsWith("gmres"))
    command.error(`error: --restart is for gmres and lgmres, not for ${method}`);
  if (damp !== undefined && method !== "lsqr" && method !== "lsmr")
    command.error("error: --damp needs --method lsqr or lsmr");
}

/** The user did not ask for it, so a matrix that it does not suit goes without, and the solver names any real fault. */
function defaultPreconditioner(A: CSRMatrix, method: Flags["method"]): SolveOptions["preconditioner"] {
  // A diagonal that is not positive shows a fault of the matrix, which cg would put down to its preconditioner.
  if (method === "cg" && !hasPositiveDiagonal(A)) return undefined;

  try {
    return PRECONDITIONERS[DEFAULT_PRECONDITIONERS[method] ?? "none"](A);
  } catch (error) {
    if (error instanceof NonzerosError) return undefined;
    throw error;
  }
}

function optionsFor(
  A: CSRMatrix,
  { method, ordering, rtol, maxIterations, restart, damp, preconditioner }: Flags,
): SolveOptions {
  if (!(method in METHODS)) return { method, ordering };
  return {
    method,
    rtol,
    maxIterations,
    restart,
    damp,
    preconditioner: preconditioner ? PRECONDITIONERS[preconditioner](A) : defaultPreconditioner(A, method),
  };
}

function loadSystem(
  matrix: string,
  rhs: string | undefined,
  flags: Flags,
): { matrixFile: Loaded; A: CSRMatrix; b: Vector | DenseMatrix } {
  const matrixFile = loadFile(matrix, flags);
  const rhsFile = rhs === undefined ? undefined : loadRightHandSide(rhs, flags);
  tellReading(matrixFile, rhsFile);
  const A = matrixOf(matrixFile);
  return { matrixFile, A, b: rightHandSide(A, rhsFile) };
}

function solveHere(matrix: string, rhs: string | undefined, flags: Flags): void {
  const { matrixFile, A, b } = loadSystem(matrix, rhs, flags);

  const start = performance.now();
  const { x, method, iterations } = suggestingIndexBase(matrixFile, () =>
    withProgress("Solving", () => solveAndTell(A, b, optionsFor(A, flags))),
  );
  const seconds = (performance.now() - start) / 1000;
  const residual = relativeResidual(A, x, b);
  if (flags.out !== undefined) saveFile(flags.out, x);
  report(flags.json, { method, residual, seconds, iterations, shape: A.shape }, () =>
    formatFacts({
      Method: iterations === undefined ? method : `${method}, ${counted(iterations, "iteration")}`,
      Residual: residual.toExponential(1),
      Time: `${seconds.toFixed(3)} s`,
      Solution: flags.out,
    }),
  );
}

async function run(matrix: string, rhs: string | undefined, given: Flags, command: Command): Promise<void> {
  const isOnCluster = given.processes !== undefined;
  const flags: Flags = isOnCluster && given.method === "auto" ? { ...given, method: "gmres" } : given;
  checkClusterFlags(command, flags);
  checkFlags(command, flags);

  if (isOnCluster) await solveWithPetsc({ matrix, rhs, load: () => loadSystem(matrix, rhs, flags) }, flags);
  else solveHere(matrix, rhs, flags);
}

export function addSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("solve A·x = b, by least squares if A is not square, and report ‖b − A·x‖ / ‖b‖")
    .argument("<matrix>")
    .argument("[rhs]", "b, or several as columns; by default A·1")
    .addOption(new Option("--method <name>", "the solver").choices(SOLVE_METHODS).default("auto"))
    .option("--out <file>", "write x there; the extension gives the format")
    .addOption(new Option("--ordering <name>", "for a direct method").choices(ORDERING_NAMES))
    .addOption(
      new Option(
        "--preconditioner <name>",
        "by default jacobi for cg, and ilu for the methods for unsymmetric matrices",
      ).choices(Object.keys(PRECONDITIONERS)),
    )
    .option("--rtol <number>", "the relative residual for an iterative method to reach", parseNonNegative)
    .option("--max-iterations <n>", "by default ten times the unknowns", parseWholeNumber)
    .option("--restart <n>", "for gmres and lgmres", parsePositiveInteger)
    .option("--damp <number>", "for lsqr and lsmr, which then minimize ‖A·x − b‖² + damp²·‖x‖²", parseNonNegative);
  withReadFlags(withClusterFlags(command)).action(run);
}
