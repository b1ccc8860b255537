// Runs the user's C compiler, with no shell.

import { spawnSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { NonzerosError } from "../errors.js";
import { commandWords, findProgram } from "../host/find-program.js";
import { environment } from "../host/process.js";
import type { Recipe } from "./compile-options.js";

/** The one failure for which a kernel's fallback stands in. */
export class MissingCompiler extends NonzerosError {}

const ADVICE = "Install one, or name it with CC or the option compiler.";
const IS_WINDOWS = process.platform === "win32";
const COMMON_FLAGS = [
  "-shared",
  "-std=gnu99",
  "-O2",
  "-ffp-contract=off",
  "-Werror=implicit-function-declaration",
  "-Werror=return-type",
];
/** On ELF, a missing symbol must fail the build, and the library's own must win over Node's of the same name. */
const PLATFORM_FLAGS = IS_WINDOWS
  ? []
  : ["-fPIC", "-fvisibility=hidden", ...(process.platform === "darwin" ? [] : ["-Wl,-z,defs", "-Wl,-Bsymbolic"])];

function wordsOf({ compiler = environment("CC") ?? "cc" }: Recipe): string[] {
  return commandWords(compiler);
}

/**
 * A compiler is one that runs and has the C library's headers. On a Mac with no developer tools, `cc` is a stub that
 * fails. None of the user's flags or code take part, so a mistake in those is never taken for a missing compiler.
 */
export function hasCompiler(recipe: Recipe): boolean {
  const [program, ...leading] = wordsOf(recipe);
  const found = findProgram(program);
  if (!found) return false;

  const { status, stdout } = spawnSync(found, [...leading, "-E", "-x", "c", "-"], {
    input: "#include <string.h>\n",
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
  return status === 0 && stdout.includes("memcpy");
}

/** Builds `library` from the C, which it writes beside it. */
export function compile(name: string, source: string, recipe: Recipe, library: string): void {
  const file = join(library, "..", `${name}.c`);
  const [program, ...leading] = wordsOf(recipe);
  const flags = [...COMMON_FLAGS, ...PLATFORM_FLAGS, ...recipe.before];
  const args = [...leading, ...flags, file, ...recipe.after, "-lm", "-o", library];
  const command = [program, ...args]
    .map((word) => (/^[\w+,./:=-]+$/.test(word) ? word : JSON.stringify(word)))
    .join(" ");
  const found = findProgram(program);
  if (!found) {
    const message = `${name}: the C compiler "${program}" was not found. ${ADVICE}`;
    throw new MissingCompiler("ERR_COMPILE", message, { command, output: "" });
  }
  writeFileSync(file, source);
  const { status, signal, error, stdout, stderr } = spawnSync(found, args, {
    encoding: "utf8",
    env: { ...process.env, LC_ALL: "C" },
    maxBuffer: 2 ** 26,
    stdio: ["ignore", "pipe", "pipe"],
  });
  if (status === 0 && statSync(library, { throwIfNoEntry: false })) return;

  const output = `${stdout ?? ""}${stderr ?? ""}`;
  const shown = output.slice(0, 4000);
  if (!hasCompiler(recipe)) {
    const message = `${name}: the C compiler "${program}" does not work. ${ADVICE}\n${shown}`;
    throw new MissingCompiler("ERR_COMPILE", message.trimEnd(), { command, output });
  }

  const place = /^(.+?):(\d+):(?:\d+:)? (?:fatal )?error/m.exec(output);
  const ending = error?.message ?? signal ?? (status === 0 ? "it made no library" : `status ${status}`);
  throw new NonzerosError("ERR_COMPILE", `${name}: ${program} failed (${ending})\n${shown}`.trimEnd(), {
    command,
    output,
    ...(place && { file: place[1], line: Number(place[2]) }),
  });
}
