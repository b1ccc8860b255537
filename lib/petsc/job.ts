// One solve, from its inputs to its solution.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Phase } from "../backend/control.js";
import { hasFileAttributes } from "../backend/file-attributes.js";
import { messageOf, NonzerosError } from "../errors.js";
import { findProgram } from "../host/find-program.js";
import { writeFile } from "../host/write-file.js";
import { readVector } from "../io/read.js";
import { abortErrorOf, checkNotAborted } from "../promises/task.js";
import { checkVector } from "../vector/given.js";
import type { Vector } from "../vector/types.js";
import { castValues, type Values } from "../vector/values.js";
import { asVector } from "../vector/vector.js";
import { driverFor } from "./driver.js";
import { solverArguments } from "./flags.js";
import { writingTo } from "./full-disk.js";
import { checkBuildSuits, type Input, placeInput, storeInputs } from "./inputs.js";
import { findInstallation, type Installation, programBeside } from "./installation.js";
import { JobFolder } from "./job-folder.js";
import { launch, type Report } from "./launch.js";
import { layoutOf, needsWideIntegers, objectIn, type StoredObject } from "./layout.js";
import {
  type ClusterSettings,
  isDirect,
  iterationLimit,
  type PetscProgress,
  type SolveSettings,
  WHERE,
} from "./options.js";
import { engineError, type FinishedRun, outcomeOf, type PetscOutcome } from "./outcome.js";
import { checkContents, openObject } from "./stored-input.js";

/** Work on files lets the event loop run this often. */
const TURN_MILLISECONDS = 20;
const NO_LIMITS = { dimension: Infinity, entries: Infinity, bytes: Infinity };

class Job {
  constructor(
    private readonly cluster: ClusterSettings,
    private readonly settings: SolveSettings,
    private readonly folder: JobFolder,
  ) {}

  async #runInTurns(steps: Iterable<void>): Promise<void> {
    let turnEnds = performance.now() + TURN_MILLISECONDS;
    for (const _ of steps) {
      if (performance.now() < turnEnds) continue;
      await setImmediate();
      checkNotAborted(this.settings.signal);
      turnEnds = performance.now() + TURN_MILLISECONDS;
    }
  }

  /** The launcher and the driver. The other hosts may not see the user's cache, but they do see `directory`. */
  #programs(installation: Installation): string[] {
    const { launcher, processes, directory } = this.cluster;
    const [name, ...leading] = launcher;
    const program = findProgram(name) ?? programBeside(installation, name);
    if (!program)
      throw new NonzerosError(
        "ERR_BACKEND",
        `${WHERE}: the launcher "${name}" was not found. Install MPI, or name yours with the option launcher.`,
      );

    const cached = driverFor(installation);
    const driver = directory === undefined ? cached : join(this.folder.path, "driver");
    if (driver !== cached) writingTo(WHERE, driver, () => copyFileSync(cached, driver));
    return [program, ...leading, "-n", String(processes), driver];
  }

  #progressOf({ kind, fields }: Report, unknowns: number): PetscProgress | undefined {
    if (kind === "phase") return { phase: fields.name as Phase, done: 0, total: 0 };
    if (kind !== "iteration" || isDirect(this.settings)) return undefined;

    const total = iterationLimit(this.settings, unknowns);
    return { phase: "iterating", done: Math.min(Number(fields.done), total), total, residual: Number(fields.residual) };
  }

  /** If it is stopped, it still waits until the launcher has ended. */
  async #launch(command: readonly string[], installation: Installation, unknowns: number): Promise<FinishedRun> {
    const { signal, onProgress } = this.settings;
    const reports: Report[] = [];
    let stopped: { reason: unknown } | undefined;

    function stop(reason: unknown): void {
      stopped ??= { reason };
      launched.stop();
    }

    const launched = launch(command, (report) => {
      if (report.kind !== "iteration") reports.push(report);
      const progress = this.#progressOf(report, unknowns);
      try {
        if (progress && !stopped) onProgress?.(progress);
      } catch (error) {
        stop(error);
      }
    });
    if (launched.processGroup !== undefined) this.folder.guardLauncher(launched.processGroup);

    const onAbort = (): void => stop(abortErrorOf(signal as AbortSignal));
    signal?.addEventListener("abort", onAbort);
    const ending = await launched.ended;
    signal?.removeEventListener("abort", onAbort);

    if (stopped) throw stopped.reason;
    return { ...ending, command, reports, installation, unknowns, processes: this.cluster.processes };
  }

  async #openSolution(run: FinishedRun): Promise<StoredObject> {
    try {
      const solution = openObject("x", join(this.folder.path, "x"), "vector");
      await this.#runInTurns(checkContents(solution));
      return solution;
    } catch (error) {
      checkNotAborted(this.settings.signal);
      throw engineError(
        "ERR_ENGINE",
        `the solution overflowed, or did not reach this host whole: ${messageOf(error)}`,
        run,
      );
    }
  }

  /** A real system has a real solution, also from a complex PETSc. */
  #deliver(solution: StoredObject, inputs: readonly Input[]): Vector | undefined {
    const { out } = this.settings;
    const isComplex = inputs.some((input) => layoutOf(input).isComplex);
    if (out === undefined) {
      const values = checkVector("x", readVector(solution.source.name, { limits: NO_LIMITS })) as Values;
      return asVector(castValues(values, isComplex ? "complex128" : "float64"));
    }

    const blocks = objectIn({ integerBytes: needsWideIntegers(solution) ? 8 : 4, isComplex }, solution);
    writingTo(WHERE, out, () => writeFile(out, blocks, hasFileAttributes));
    return undefined;
  }

  async run(A: unknown, b: unknown): Promise<PetscOutcome & { x: Vector | undefined }> {
    const { settings, folder } = this;
    checkNotAborted(this.settings.signal);
    const inputs = storeInputs(folder.path, A, b, settings.x0);
    const [unknowns] = inputs[0].shape;

    const installation = findInstallation();
    checkBuildSuits(inputs, installation);
    const command = [
      ...this.#programs(installation),
      ...["-nonzeros_folder", folder.path, "-nonzeros_processes", String(this.cluster.processes)],
      ...solverArguments(settings, installation, unknowns),
    ];

    await setImmediate();
    settings.onProgress?.({ phase: "preparing", done: 0, total: 0 });
    for (const input of inputs) await this.#runInTurns(placeInput(folder.path, input, installation.layout));

    checkNotAborted(this.settings.signal);
    const run = await this.#launch(command, installation, unknowns);
    const outcome = outcomeOf(run, settings);
    const solution = await this.#openSolution(run);

    const { iterations, residual } = outcome;
    settings.onProgress?.({ phase: "writing", done: iterations || 1, total: iterations || 1, residual });
    checkNotAborted(this.settings.signal);
    return { x: this.#deliver(solution, inputs), ...outcome };
  }
}

export async function solveOnCluster(
  cluster: ClusterSettings,
  A: unknown,
  b: unknown,
  settings: SolveSettings,
): Promise<PetscOutcome & { x: Vector | undefined }> {
  const folder = new JobFolder(cluster.directory);
  try {
    return await new Job(cluster, settings, folder).run(A, b);
  } finally {
    folder.remove();
  }
}
