// The settings of a cluster and of its solves.
import { argumentError, checkChoice, checkInteger, checkItems, checkNonNegative, checkOptions } from "../arguments.js";
import { NonzerosError } from "../errors.js";
import { INT32_MAX } from "../matrix/indices.js";
import { checkTaskOptions, type Progress, type TaskOptions } from "../promises/task.js";
import type { VectorInput } from "../vector/types.js";
import type { WebURL } from "../web-types.js";
import { checkOutputPath, checkPath } from "./paths.js";

export const PETSC_METHODS = ["cg", "minres", "gmres", "bicgstab", "cholesky", "lu"] as const;
const PRECONDITIONERS = ["none", "jacobi", "ichol", "ilu", "amg"] as const;

/** The settings of `petsc`. */
export interface ClusterOptions {
  /** 1 by default. */
  readonly processes?: number;
  /** A program and its arguments, which get `-n` and the count after them. `["mpiexec"]` by default. */
  readonly launcher?: readonly string[];
  /** A folder that every host sees, for the files of a solve. By default it is the system's temporary one. */
  readonly directory?: string | WebURL;
}

/** How far a solve has come. While it is iterating, `total` is `maxIterations`. */
export interface PetscProgress extends Progress {
  /** The solver's running estimate of the relative residual, while it is iterating. */
  readonly residual?: number;
}

/** The settings of a cluster's `solve`. It has converged when `‖b − A·x‖ ≤ max(rtol·‖b‖, atol)`. */
export interface PetscSolveOptions extends Omit<TaskOptions, "onProgress"> {
  /** `"gmres"` by default. */
  readonly method?: (typeof PETSC_METHODS)[number];
  /** By default `"jacobi"` for `cg` and `minres`, and `"ilu"` for the others; but none if the diagonal has a zero. */
  readonly preconditioner?: (typeof PRECONDITIONERS)[number];
  /** 1e-8 by default. */
  readonly rtol?: number;
  /** 0 by default. */
  readonly atol?: number;
  /** Ten times the number of unknowns by default. */
  readonly maxIterations?: number;
  /** For `gmres`, the iterations between restarts; 40 by default. */
  readonly restart?: number;
  /** The first guess, or the path of a PETSc file of it; zero by default. */
  readonly x0?: VectorInput | string | WebURL;
  /** PETSc's own flags and their values, one an item. They override the choices above. */
  readonly options?: readonly string[];
  /** The solution goes to this PETSc file, and not into memory. */
  readonly out?: string | WebURL;
  /** Called at each phase, at most twenty times a second while iterating, and once more at the end. */
  readonly onProgress?: (progress: PetscProgress) => void;
}

export interface ClusterSettings {
  readonly processes: number;
  readonly launcher: readonly string[];
  readonly directory?: string;
}

export type SolveSettings = Omit<PetscSolveOptions, "out"> &
  Required<Pick<PetscSolveOptions, "method" | "rtol" | "atol" | "restart" | "options">> & { readonly out?: string };

export const WHERE = "petsc solve";

export function isDirect({ method }: SolveSettings): boolean {
  return method === "cholesky" || method === "lu";
}

/** PETSc may count in 32 bits. */
export function iterationLimit({ maxIterations }: SolveSettings, unknowns: number): number {
  return Math.min(maxIterations ?? 10 * unknowns, INT32_MAX);
}

function checkWords(where: string, words: unknown, example: string): string[] {
  if (!Array.isArray(words)) throw argumentError(where, words, `an array of strings, such as ${example}`);
  return checkItems(where, words).map((word, k) => {
    if (typeof word === "string" && !word.includes("\0")) return word;
    throw argumentError(`${where}[${k}]`, word, "a string");
  });
}

export function checkCluster(given: ClusterOptions | undefined): ClusterSettings {
  const {
    processes = 1,
    launcher = ["mpiexec"],
    directory,
  } = checkOptions("petsc", given, ["processes", "launcher", "directory"]);
  const words = checkWords("petsc: launcher", launcher, '["mpiexec", "--hostfile", "hosts"]');
  if (!words[0]) throw argumentError("petsc: launcher", launcher, "a list that starts with a program");

  return {
    processes: checkInteger("petsc: processes", processes, 1),
    launcher: words,
    directory: directory === undefined ? undefined : checkPath("petsc: directory", directory),
  };
}

function checkFlags(options: unknown): string[] {
  const example = '["-ksp_gmres_restart", "100"]';
  const flags = checkWords(`${WHERE}: options`, options, example);

  // To a launcher, a colon starts the command of another program.
  const stray = flags.findIndex(
    (flag, k) => /^-\S*\s/.test(flag) || flag === ":" || (k === 0 && !flag.startsWith("-")),
  );
  if (stray >= 0)
    throw argumentError(`${WHERE}: options[${stray}]`, flags[stray], `one flag or one value, as in ${example}`);
  return flags;
}

function checkTolerance(name: string, tolerance: unknown, limit: number): number {
  if (checkNonNegative(`${WHERE}: ${name}`, tolerance) < limit) return tolerance as number;
  throw argumentError(`${WHERE}: ${name}`, tolerance, `below ${limit}`);
}

export function checkSolve(given: PetscSolveOptions | undefined): SolveSettings {
  const { preconditioner, maxIterations, x0, out, onProgress, ...rest } = checkOptions(WHERE, given, [
    "method",
    "preconditioner",
    "rtol",
    "atol",
    "maxIterations",
    "restart",
    "x0",
    "options",
    "out",
    "signal",
    "onProgress",
  ]);
  checkTaskOptions(WHERE, { signal: rest.signal, onProgress });

  const settings: SolveSettings = {
    method: checkChoice(`${WHERE}: method`, rest.method ?? "gmres", PETSC_METHODS),
    preconditioner:
      preconditioner === undefined
        ? undefined
        : checkChoice(`${WHERE}: preconditioner`, preconditioner, PRECONDITIONERS),
    rtol: checkTolerance("rtol", rest.rtol ?? 1e-8, 1),
    atol: checkTolerance("atol", rest.atol ?? 0, Infinity),
    maxIterations: maxIterations === undefined ? undefined : checkInteger(`${WHERE}: maxIterations`, maxIterations, 0),
    restart: checkInteger(`${WHERE}: restart`, rest.restart ?? 40, 1),
    options: checkFlags(rest.options ?? []),
    out: out === undefined ? undefined : checkOutputPath(`${WHERE}: out`, out),
    ...{ x0, signal: rest.signal, onProgress },
  };

  if (isDirect(settings) && (preconditioner !== undefined || maxIterations !== undefined))
    throw new NonzerosError(
      "ERR_ARGUMENT",
      `${WHERE}: preconditioner and maxIterations are for iterative methods, not for ${settings.method}`,
    );
  return settings;
}
