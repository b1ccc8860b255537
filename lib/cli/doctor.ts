import { spawnSync } from "node:child_process";
import type { Command } from "commander";
import { type Info, info } from "../backend/info.js";
import { type Attempt, adviceFor, describeAttempts, findBackend } from "../backend/loader.js";
import { commandLine, unmetRequest } from "../backend/native/build-advice.js";
import { findCachedBuild } from "../backend/native/cached-build.js";
import { platformName } from "../backend/native/libc.js";
import { messageOf } from "../errors.js";
import { commandWords, findProgram } from "../host/find-program.js";
import { describeInstallation, findInstallation, programBeside } from "../petsc/installation.js";
import { VERSION } from "../version.js";

interface Report extends Partial<Omit<Info, "backend">> {
  readonly backend: Info["backend"] | null;
  readonly node: string;
  readonly platform: string;
  readonly attempts: readonly Attempt[];
  /** The first line of each tool's version, or null if it does not run. */
  readonly tools: Readonly<Record<string, string | null>>;
  /** What compiles the addon, under this project's package manager. */
  readonly buildCommand: string;
  /** Why a source build that was asked for, or made in the cache, is not in use. */
  readonly notes: readonly string[];
  /** The PETSc that `nonzeros/petsc` would use, or why there is none. */
  readonly petsc: { readonly found: boolean; readonly description: string };
}

function versionOf(command: string): string | null {
  const [program, ...args] = commandWords(command);
  const { status, stdout } = spawnSync(program, [...args, "--version"], { encoding: "utf8" });
  return status === 0 ? stdout.split(/\r?\n/)[0] : null;
}

function notesOn(backend: Report["backend"]): string[] {
  const notes: string[] = [];
  const cached = findCachedBuild();
  if (cached?.problem && backend !== "source") notes.push(`The cache ${cached.folder} is not used: ${cached.problem}.`);

  const unmet = backend && unmetRequest(backend);
  if (unmet) notes.push(unmet);
  return notes;
}

function lookForPetsc(): Report["petsc"] {
  try {
    const installation = findInstallation();
    const launcher = findProgram("mpiexec") ?? programBeside(installation, "mpiexec") ?? "not found";
    return { found: true, description: `${describeInstallation(installation)}; mpiexec: ${launcher}` };
  } catch (error) {
    return {
      found: false,
      description: `none, which only nonzeros/petsc needs. ${messageOf(error).replace("petsc: ", "")}`,
    };
  }
}

function examine(): Report {
  const { found, attempts } = findBackend();
  const notes = notesOn(found?.name ?? null);
  // The report itself says so if this is WebAssembly, so the library need not warn.
  if (found) process.env.NONZEROS_BACKEND = found.name;
  const commands = { CMake: "cmake", "C compiler": process.env.CC || "cc", "C++ compiler": process.env.CXX || "c++" };
  const tools = Object.fromEntries(Object.entries(commands).map(([name, command]) => [name, versionOf(command)]));
  if (process.platform === "win32") tools.Ninja = versionOf("ninja");
  else tools["Ninja or Make"] = versionOf("ninja") ?? versionOf("make");
  return {
    ...(found ? info() : { version: VERSION, backend: null }),
    node: process.version,
    platform: platformName(),
    attempts,
    tools,
    buildCommand: commandLine("build"),
    notes,
    petsc: lookForPetsc(),
  };
}

function formatReport({
  version,
  node,
  platform,
  backend,
  simd,
  threads,
  longDoubleBits,
  attempts,
  tools,
  buildCommand,
  notes,
  petsc,
}: Report): string {
  return [
    `nonzeros ${version} on Node ${node}, ${platform}`,
    `Back end: ${backend ? `${backend}, ${simd}, threads: ${threads}, long double: ${longDoubleBits}-bit significand` : "none"}`,
    "Tried:",
    describeAttempts(attempts),
    ...notes,
    `For a source build (${buildCommand}):`,
    ...Object.entries(tools).map(([name, found]) => `  ${name}: ${found ?? "not found"}`),
    `PETSc: ${petsc.description}`,
    ...(backend === "wasm" || !backend ? [adviceFor(attempts)] : []),
  ].join("\n");
}

export function addDoctor(program: Command): void {
  program
    .command("doctor")
    .description("say which back end loads, what was tried and why, and whether a source build is possible")
    .option("--json", "print one JSON object")
    .action(({ json }: { json?: boolean }) => {
      const report = examine();
      console.log(json ? JSON.stringify(report) : formatReport(report));
      if (!report.backend) throw new Error("no back end could be loaded");
    });
}
