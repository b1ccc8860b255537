// Starts a JavaScript runtime on musl, on a machine whose C library is glibc. It is Bun, as npm has no Node for musl.
import { copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../lib/host/run-program.js";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { programFromNpm } from "./npm-program.js";
import type { Needs } from "./tools.js";

export const MUSL_NEEDS: Needs = { "/lib/ld-musl-x86_64.so.1": ["musl"], gcc: ["gcc"] };

const BUN_VERSION = "1.5.0";
const SHIM = join(PACKAGE_ROOT, "scripts/targets/c/glibc_shim.c");
const LIBRARIES = join(PACKAGE_ROOT, ".cache/musl-libraries");

/** Gives the command that starts Bun. */
export function prepareMusl(): string[] {
  mkdirSync(LIBRARIES, { recursive: true });
  for (const name of ["libstdc++.so.6", "libgcc_s.so.1"]) {
    const library = run("gcc", [`-print-file-name=${name}`]).trim();
    copyFileSync(library, join(LIBRARIES, name));
  }

  // libstdc++ asks for glibc's loader by name, so the shim is loaded by taking that name.
  run("gcc", ["-shared", "-fPIC", "-nostdlib", SHIM, "-o", join(LIBRARIES, "ld-linux-x86-64.so.2")]);

  return ["env", `LD_LIBRARY_PATH=${LIBRARIES}`, programFromNpm("@oven/bun-linux-x64-musl", BUN_VERSION, "bin/bun")];
}
