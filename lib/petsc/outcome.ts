// From what the driver reported to a result or an error.
import { type ErrorCode, NonzerosError } from "../errors.js";
import type { StopReason } from "../linalg/iterative/options.js";
import { type Installation, programBeside } from "./installation.js";
import type { Ending, Report } from "./launch.js";
import { isDirect, iterationLimit, type SolveSettings, WHERE } from "./options.js";

/** What ran, in PETSc's own names. */
export interface PetscEngine {
  readonly version: string;
  readonly processes: number;
  /** The `KSP` type, which is `"preonly"` for a direct method. */
  readonly method: string;
  /** The `PC` type, such as `"hypre"`, `"gamg"` or `"lu"`. */
  readonly preconditioner: string;
  /** The package that factored the matrix, such as `"mumps"`, or `null`. */
  readonly package: string | null;
  /** Those of your flags that PETSc never read, as after a misspelling. */
  readonly unusedOptions: readonly string[];
  /** What PETSc and the launcher printed, such as for `-log_view`. */
  readonly output: string;
}

/** What a cluster's `solve` gives, beside the solution. */
export interface PetscOutcome {
  /** True only if `residual` meets the tolerance. */
  readonly converged: boolean;
  readonly reason: StopReason;
  /** For a direct method, the solves with its factors: one, and any to refine it. */
  readonly iterations: number;
  /** `‖b − A·x‖ / ‖b‖`, computed from the solution; 0 for `b = 0`. */
  readonly residual: number;
  readonly engine: PetscEngine;
}

export interface FinishedRun extends Ending {
  readonly command: readonly string[];
  readonly reports: readonly Report[];
  readonly installation: Installation;
  readonly processes: number;
  readonly unknowns: number;
}

const LINES_SHOWN = 12;
/** No refined solve with sound factors leaves this much, once the rows are scaled alike. */
const SINGULAR_RESIDUAL = 1e-3;
/** An older PETSc does not give the system's reason for a failed write. */
const NO_ROOM = /Error writing to file|No space left|quota exceeded|File too large|File size limit/i;
/** These flags are read only as PETSc ends, which is after the driver reports. */
const READ_AT_THE_END = /^-(log_|options_|memory_view|malloc_|objects_dump|citations)/;

function lastWords(output: string): string {
  const lines = output.split("\n");
  const cut = lines.length - 2 * LINES_SHOWN;
  return (cut > 1 ? lines.toSpliced(LINES_SHOWN, cut, "…") : lines).join("\n");
}

export function engineError(code: ErrorCode, cause: string, { command, output }: FinishedRun): NonzerosError {
  const message = `${WHERE}: ${cause}\n${lastWords(output)}`.trimEnd();
  return new NonzerosError(code, message, { command: command.join(" "), output });
}

function fieldsOf({ reports }: FinishedRun, wanted: string): Report["fields"] | undefined {
  return reports.findLast(({ kind }) => kind === wanted)?.fields;
}

function refusalError({ cause, row }: Report["fields"], run: FinishedRun): NonzerosError {
  if (cause === "diagonal") {
    const message = `${WHERE}: the preconditioner divides by the diagonal, but A(${row}, ${row}) is zero; use "none" or "lu"`;
    return new NonzerosError("ERR_SINGULAR", message, { row: Number(row) });
  }
  if (cause === "symmetry")
    return engineError("ERR_ARGUMENT", 'A is not symmetric or Hermitian, as "cholesky" needs; use "lu"', run);

  const own = programBeside(run.installation, "mpiexec");
  const found = `${run.command[0]} did not join ${run.processes} processes into one job`;
  const advice = own ? `; try launcher: ["${own}"]` : "";
  return engineError(
    "ERR_BACKEND",
    `${found}. It must belong to the MPI that the PETSc in ${run.installation.prefix} was built with${advice}`,
    run,
  );
}

function failureError(run: FinishedRun): NonzerosError {
  const phase = fieldsOf(run, "phase")?.name;
  const ending = `${run.command[0]} ${run.failure ?? "ended with no result"}`;
  if (!phase) return engineError("ERR_BACKEND", `PETSc did not start: ${ending}`, run);

  if (NO_ROOM.test(run.output))
    return engineError("ERR_LIMIT", `the solution could not be written, as when a disk has no room: ${ending}`, run);
  if (/PETSC ERROR: Out of memory/.test(run.output))
    return engineError("ERR_OUT_OF_MEMORY", `a rank ran out of memory: ${ending}`, run);

  const isPetscs = /PETSC ERROR: -+ Error Message/.test(run.output) && !/Caught signal/.test(run.output);
  const death = /SEGV|Segmentation/.test(run.output) ? "a rank crashed" : "a rank died, perhaps for want of memory,";
  const cause = isPetscs ? "PETSc failed" : death;
  return engineError("ERR_ENGINE", `${cause} while ${phase === "factoring" ? "solving" : phase}: ${ending}`, run);
}

/** Throws if the factorization or the preconditioner could not be made. */
function checkFactors(result: Report["fields"], settings: SolveSettings, isFarOff: boolean, run: FinishedRun): void {
  const words = `PETSc says ${result.reason}, ${result.failure}`;
  const hasFailed = result.reason === "DIVERGED_PC_FAILED";
  if (hasFailed && result.failure === "FACTOR_OUTMEMORY")
    throw engineError(
      "ERR_OUT_OF_MEMORY",
      `the factors outgrew their room (${words}); for MUMPS, raise -mat_mumps_icntl_14`,
      run,
    );
  if (hasFailed && !isDirect(settings))
    throw engineError(
      "ERR_SINGULAR",
      `the preconditioner ${result.preconditioner} failed, so A may be singular (${words})`,
      run,
    );
  if (!isDirect(settings)) return;

  if (hasFailed) throw engineError("ERR_SINGULAR", `A is singular (${words})`, run);
  if (Number(result.null) > 0)
    throw engineError("ERR_SINGULAR", `A is singular (MUMPS found ${result.null} null pivots)`, run);
  if (isFarOff)
    throw engineError(
      "ERR_SINGULAR",
      `A is singular to working precision: its factors do not solve the system (${words})`,
      run,
    );
}

function stopReason(petscReason: string, isSpent: boolean): StopReason {
  if (isSpent || petscReason === "DIVERGED_ITS") return "max-iterations";
  return petscReason.startsWith("DIVERGED") ? "breakdown" : "stagnated";
}

export function outcomeOf(run: FinishedRun, settings: SolveSettings): PetscOutcome {
  const refusal = fieldsOf(run, "refusal");
  if (refusal) throw refusalError(refusal, run);
  const result = fieldsOf(run, "result");
  if (!result || run.failure) throw failureError(run);

  const [left, norm, goal, iterations] = [result.residual, result.norm, result.goal, result.iterations].map(Number);
  const residual = norm === 0 ? 0 : left / norm;
  const converged = left <= goal || result.goal === "inf";
  if (!Number.isFinite(residual)) throw engineError("ERR_ARGUMENT", "the product of A and x0 overflows", run);
  checkFactors(result, settings, !converged && Number(result.scaled) > SINGULAR_RESIDUAL, run);

  const unused = run.reports.filter(({ kind }) => kind === "unused").map(({ fields }) => fields.name);
  const engine = {
    version: run.installation.version,
    processes: run.processes,
    method: result.method,
    preconditioner: result.preconditioner,
    package: result.package || null,
    unusedOptions: settings.options.filter((flag) => unused.includes(flag) && !READ_AT_THE_END.test(flag)),
    output: run.output,
  };
  const reason = converged
    ? "converged"
    : stopReason(result.reason, iterations >= iterationLimit(settings, run.unknowns));
  return { converged, reason, iterations, residual, engine };
}
