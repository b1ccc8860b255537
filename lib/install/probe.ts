import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { PACKAGE_ROOT } from "../package-root.js";

export interface Probe {
  readonly works: boolean;
  /** The signal or the Windows exception, if one killed the process. */
  readonly crash?: string;
  readonly output: string;
}

const CRASH_SIGNALS = ["SIGSEGV", "SIGBUS", "SIGILL", "SIGABRT", "SIGFPE", "SIGTRAP"];
/** Windows has no signals: the exception's code is the exit status, and those of errors start here. */
const FIRST_WINDOWS_FAULT = 0xc0000000;

function crashOf(status: number | null, signal: string | null): string | undefined {
  if (status !== null && status >= FIRST_WINDOWS_FAULT) return `exception 0x${status.toString(16)}`;
  return CRASH_SIGNALS.find((name) => name === signal);
}

/** Loads a back end and runs a kernel in another process, so that a crash does no harm. */
export function probe(backend: "prebuilt" | "source", settings: NodeJS.ProcessEnv = {}): Probe {
  const library = JSON.stringify(pathToFileURL(join(PACKAGE_ROOT, "dist/index.js")).href);
  const program = `import(${library}).then(({ csr }) => {
    process.exitCode = csr({ shape: [1, 1], indptr: [0, 1], indices: [0], data: [6] }).matvec([7])[0] === 42 ? 0 : 1;
  }).catch((error) => { console.error(error.message); process.exitCode = 1; })`;
  const env = { ...process.env, ...settings, NONZEROS_BACKEND: backend, NONZEROS_THREADS: "", NONZEROS_SIMD: "" };
  const { status, signal, stderr } = spawnSync(process.execPath, ["--eval", program], { env, encoding: "utf8" });
  const crash = crashOf(status, signal);
  return { works: status === 0, crash, output: crash ? `it crashed with ${crash}` : stderr?.trim() };
}
