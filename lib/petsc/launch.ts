// Runs the launcher, with no shell, and sorts what the driver reports from all else that is printed.
import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { clearTimeout, setTimeout } from "node:timers";

/** A line that the driver printed for us. native/petsc/driver.c has the kinds and their fields. */
export interface Report {
  readonly kind: string;
  readonly fields: Readonly<Record<string, string>>;
}

export interface Ending {
  /** How the launcher failed, such as "exited with 1"; nothing if it did not. */
  readonly failure?: string;
  /** The beginning and the end of all that was printed, without the reports. */
  readonly output: string;
}

export interface Launch {
  /** Nothing if it could not start. */
  readonly processGroup?: number;
  /** It never rejects. */
  readonly ended: Promise<Ending>;
  stop(): void;
}

/** A launcher may put the rank before each line. */
const REPORT = /nonzeros-report (\w+)(.*)/;
/** An error's cause comes first, and a summary such as -log_view's comes last. */
const LINES_KEPT = 1000;
/** The time that a launcher gets to end its ranks, and that they get to close its output after it has ended. */
const GRACE_MILLISECONDS = 3000;

function signalGroup({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (pid !== undefined) process.kill(-pid, signal);
  } catch {
    // All its processes have ended.
  }
}

function parseReport(line: string): Report | undefined {
  const [, kind, rest] = REPORT.exec(line) ?? [];
  if (!kind) return undefined;
  return {
    kind,
    fields: Object.fromEntries(Array.from(rest.matchAll(/(\w+)=(\S*)/g), ([, name, value]) => [name, value])),
  };
}

class Transcript {
  readonly #first: string[] = [];
  readonly #last: string[] = [];
  #isCut = false;

  add(line: string): void {
    if (line.trim() === "") return;
    (this.#first.length < LINES_KEPT ? this.#first : this.#last).push(line);
    if (this.#last.length <= LINES_KEPT) return;

    this.#last.shift();
    this.#isCut = true;
  }

  toString(): string {
    return [...this.#first, ...(this.#isCut ? ["…"] : []), ...this.#last].join("\n");
  }
}

export function launch([program, ...args]: readonly string[], onReport: (report: Report) => void): Launch {
  // A BLAS with threads of its own, on each rank, would crowd the cores.
  const env = { OMP_NUM_THREADS: "1", ...process.env };
  // In a process group of its own, so that one signal reaches all that it starts here.
  const child = spawn(program, args, { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });

  const transcript = new Transcript();
  for (const input of [child.stdout, child.stderr].filter(Boolean)) {
    createInterface({ input }).on("line", (line) => {
      const report = parseReport(line);
      if (report) onReport(report);
      else transcript.add(line);
    });
  }

  let deadline: NodeJS.Timeout | undefined;
  function endSoon(): void {
    deadline ??= setTimeout(() => {
      signalGroup(child, "SIGKILL");
      child.stdout?.destroy();
      child.stderr?.destroy();
    }, GRACE_MILLISECONDS);
  }

  const ended = new Promise<Ending>((resolve) => {
    function finish(failure: string | undefined): void {
      clearTimeout(deadline);
      signalGroup(child, "SIGKILL");
      resolve({ failure, output: String(transcript) });
    }

    child.on("error", ({ message }) => finish(`could not start (${message})`));
    child.on("exit", endSoon);
    child.on("close", (status, signal) => {
      if (status === 0) finish(undefined);
      else finish(signal ? `was ended by ${signal}` : `exited with ${status}`);
    });
  });

  function stop(): void {
    signalGroup(child, "SIGTERM");
    endSoon();
  }
  return { processGroup: child.pid, ended, stop };
}
