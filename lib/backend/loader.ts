// Chooses the back end, on first use.
import { describe } from "../arguments.js";
import { messageOf, NonzerosError } from "../errors.js";
import { cpuQuota } from "../host/machine.js";
import { environment, warn } from "../host/process.js";
import { BACKEND_NAMES, type Backend, type BackendName, type Candidate } from "./backend.js";
import { findCandidates, HAS_CHOICE, loadingAdvice } from "./candidates.js";
import { INTERFACE_HASH, KERNEL_IDS } from "./generated/layouts.js";
import { commandLine, warnOfUnmetRequest } from "./native/build-advice.js";
import { Forbidden } from "./refusals.js";
import { memoryFromEnvironment, simdCeilingFromEnvironment, threadsFromEnvironment } from "./settings.js";

/** One file that was tried. */
export interface Attempt {
  readonly backend: BackendName;
  readonly file: string;
  /** Why it could not be used; the one that could has none. */
  readonly problem?: string;
  /** The way out, if the runtime forbids a file that may be sound. */
  readonly advice?: string;
}

/** A kernel takes no infinite count. */
const NO_QUOTA = 2 ** 30;

function wantedBackends(): readonly string[] {
  const wanted = environment("NONZEROS_BACKEND");
  if (wanted === undefined || !HAS_CHOICE) return BACKEND_NAMES;
  if (BACKEND_NAMES.includes(wanted as BackendName)) return [wanted];
  throw new NonzerosError(
    "ERR_BACKEND",
    `NONZEROS_BACKEND is ${describe(wanted)}, but must be one of ${BACKEND_NAMES.join(", ")}`,
  );
}

function start({ name, load }: Candidate, settings: readonly number[]): Backend {
  const loaded = load();
  if (loaded.interfaceHash !== INTERFACE_HASH) throw new Error("it was built from another version of the sources");
  loaded.kernels[KERNEL_IDS.configure](0, ...settings, 1);
  const [, , longDoubleBits] = loaded.kernels[KERNEL_IDS.describe](0) as number[];
  return { ...loaded, name, longDoubleBits };
}

/** Tries the candidates in turn, until one loads. */
export function findBackend(): { found?: Backend; attempts: Attempt[] } {
  const wanted = wantedBackends();
  const settings = [threadsFromEnvironment(), Math.min(cpuQuota(), NO_QUOTA), simdCeilingFromEnvironment()];
  // A mistake in this setting should show now, and not at the first large result.
  memoryFromEnvironment();

  const attempts: Attempt[] = [];
  for (const candidate of findCandidates().filter(({ name }) => wanted.includes(name))) {
    const attempt = { backend: candidate.name, file: candidate.file };
    try {
      return { found: start(candidate, settings), attempts: [...attempts, attempt] };
    } catch (error) {
      attempts.push({
        ...attempt,
        problem: messageOf(error),
        advice: error instanceof Forbidden ? error.advice : undefined,
      });
    }
  }
  return { attempts };
}

export function describeAttempts(attempts: readonly Attempt[]): string {
  return attempts.map(({ backend, file, problem = "it loaded" }) => `  ${backend}: ${file}: ${problem}`).join("\n");
}

/** What to do about the attempts that failed. */
export function adviceFor(attempts: readonly Attempt[]): string {
  const waysOut = new Set(attempts.flatMap(({ advice }) => advice ?? []));
  return waysOut.size > 0 ? [...waysOut].join(" ") : loadingAdvice();
}

function loadingError(attempts: readonly Attempt[]): NonzerosError {
  if (attempts.length === 0) return new NonzerosError("ERR_BACKEND", `no back end could be loaded. ${loadingAdvice()}`);

  const wanted = HAS_CHOICE && environment("NONZEROS_BACKEND");
  const subject = wanted ? `NONZEROS_BACKEND asks for ${wanted}, which did not load` : "no back end could be loaded";
  return new NonzerosError("ERR_BACKEND", `${subject}. Tried:\n${describeAttempts(attempts)}\n${adviceFor(attempts)}`);
}

function choose(): Backend {
  const { found, attempts } = findBackend();
  if (!found) throw loadingError(attempts);
  if (found.name === "wasm" && attempts.length > 1) {
    warn(
      `nonzeros is running on WebAssembly, on one thread. ${adviceFor(attempts)} \`${commandLine("doctor")}\` says why; NONZEROS_BACKEND=wasm silences this.`,
    );
  }
  warnOfUnmetRequest(found.name);
  return found;
}

let chosen: Backend | undefined;

export function backend(): Backend {
  chosen ??= choose();
  return chosen;
}
