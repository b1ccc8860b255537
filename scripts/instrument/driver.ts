// The C programs of test/native/, linked to the generated kernels with no Node in between.
import { execFile } from "node:child_process";
import { mkdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { run } from "../../lib/host/run-program.js";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { filesMatching } from "../steps/fingerprint.js";

export interface Driver {
  /** Of its source in test/native/. */
  readonly name: string;
  readonly compiler: string;
  readonly flags: readonly string[];
  /** Globs in native/generated/. A kernel that they leave out is NULL in the table, which `nz_call` refuses. */
  readonly units: readonly string[];
}

const FLAGS = ["-std=c99", "-O1", "-g", "-D_GNU_SOURCE", "-fno-pie", "-Inative", "-Inative/generated"];

/** Gives the program. */
export async function buildDriver({ name, compiler, flags, units }: Driver): Promise<string> {
  const folder = join(PACKAGE_ROOT, ".cache", name);
  mkdirSync(folder, { recursive: true });
  const generated = [...units, "dispatch/*.c", "text/*.c"].map((glob) => `native/generated/${glob}`);
  const sources = filesMatching([...generated, "native/runtime/*.c", `test/native/${name}.c`], ["**/*_avx*.c"]);
  const objectOf = (source: string): string => join(folder, `${basename(source)}.o`);
  const waiting = [...sources];
  async function compileSome(): Promise<void> {
    for (let source = waiting.pop(); source; source = waiting.pop())
      await promisify(execFile)(compiler, [...FLAGS, ...flags, "-c", source, "-o", objectOf(source)], {
        cwd: PACKAGE_ROOT,
      });
  }
  await Promise.all(Array.from({ length: availableParallelism() }, compileSome));
  const program = join(folder, name);
  run(compiler, [
    ...flags,
    ...sources.map(objectOf),
    "-no-pie",
    "-Wl,--unresolved-symbols=ignore-all",
    "-pthread",
    "-lm",
    "-o",
    program,
  ]);
  return program;
}

/** Older sanitizers crash at random under the address randomization of newer kernels. */
export function withFixedAddresses(program: string, args: readonly string[]): [string, string[]] {
  try {
    run("setarch", ["-R", "true"]);
    return ["setarch", ["-R", program, ...args]];
  } catch {
    return [program, [...args]];
  }
}
