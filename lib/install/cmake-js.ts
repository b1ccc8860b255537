// Builds with cmake-js, or with CMake alone if that optional dependency is missing. Only what changed is compiled
// again, unless the settings changed.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findProgram } from "../host/find-program.js";
import { usableCpus } from "../host/machine.js";
import { requireLazily } from "../host/process.js";
import { run } from "../host/run-program.js";
import { PACKAGE_ROOT } from "../package-root.js";
import { configureArguments, headerFolders } from "./plain-cmake.js";

export interface CMakeBuild {
  /** The folder of CMakeLists.txt and package.json, if it is not the package's own. */
  readonly source?: string;
  /** The build folder. */
  readonly out: string;
  readonly debug?: boolean;
  /** Compile everything again. */
  readonly force?: boolean;
  readonly jobs?: number;
  /** CMake variables. */
  readonly defines?: Readonly<Record<string, string>>;
  readonly env?: NodeJS.ProcessEnv;
  readonly verbose?: boolean;
}

/** CMake reads these only when it first configures a folder. */
const TOOLCHAIN_VARIABLES = ["CC", "CXX", "CFLAGS", "CXXFLAGS", "LDFLAGS", "CMAKE_GENERATOR", "NONZEROS_WERROR"];
const SETTINGS_FILE = "nonzeros-settings.json";

export function settingsOf({ out, debug = false, defines, env }: CMakeBuild): string {
  return JSON.stringify([
    out,
    debug,
    defines,
    TOOLCHAIN_VARIABLES.map((name) => env?.[name] ?? process.env[name] ?? ""),
  ]);
}

export function needsConfiguring(build: CMakeBuild): boolean {
  const file = join(build.out, SETTINGS_FILE);
  return build.force === true || !existsSync(file) || readFileSync(file, "utf8") !== settingsOf(build);
}

function findCMakeJs(): string | undefined {
  try {
    return requireLazily.resolve("cmake-js/bin/cmake-js");
  } catch {
    return undefined;
  }
}

/** Empty if there is no preference. On Windows the default is Visual Studio, whose C has no complex arithmetic. */
function generator(): string {
  return process.env.CMAKE_GENERATOR || (process.platform === "win32" ? "Ninja" : "");
}

export function configurationOf({ debug }: Pick<CMakeBuild, "debug">): string {
  return debug ? "Debug" : "Release";
}

function runCMakeJs(program: string, build: CMakeBuild, ...args: string[]): void {
  const { source = PACKAGE_ROOT, out, debug, env, verbose } = build;
  const settings = ["--directory", source, "--out", out, "--log-level", "error"];
  if (debug) settings.push("--debug");
  if (generator()) settings.push("--generator", generator());
  run(process.execPath, [program, ...args, ...settings], { env, verbose, title: `cmake-js ${args[0]}` });
}

function configure(build: CMakeBuild): void {
  const { source = PACKAGE_ROOT, out, env, verbose } = build;
  // cmake-js would look for the headers around `source`, and a copy of the sources has none there.
  const variables = Object.entries({ CMAKE_JS_INC: headerFolders(), ...build.defines });
  const definitions = (flag: string): string[] => variables.map(([name, value]) => `${flag}${name}=${value}`);

  const cmakeJs = findCMakeJs();
  if (cmakeJs) {
    runCMakeJs(cmakeJs, build, "configure", ...definitions("--CD"));
  } else {
    const args = configureArguments(source, out, configurationOf(build), generator());
    run("cmake", [...args, ...definitions("-D")], { env, verbose, title: "cmake" });
  }
}

function defaultJobs(): number {
  const { CMAKE_BUILD_PARALLEL_LEVEL, JOBS } = process.env;
  return (
    [CMAKE_BUILD_PARALLEL_LEVEL, JOBS].map(Number).find((jobs) => Number.isInteger(jobs) && jobs > 0) ?? usableCpus()
  );
}

function compile(build: CMakeBuild): void {
  const { out, env, verbose, jobs = defaultJobs() } = build;
  const parallel = ["--parallel", String(jobs)];

  const cmakeJs = findCMakeJs();
  if (cmakeJs) {
    runCMakeJs(cmakeJs, build, "build", ...parallel);
  } else {
    const args = ["--build", out, "--config", configurationOf(build), ...parallel];
    run("cmake", args, { env, verbose, title: "cmake --build" });
  }
}

export function buildWithCMake(build: CMakeBuild): void {
  if (!findProgram("cmake")) {
    throw new Error("there is no cmake on the PATH; a source build needs CMake 3.15 or later, and GCC or clang");
  }
  if (needsConfiguring(build)) {
    rmSync(build.out, { recursive: true, force: true });
    mkdirSync(build.out, { recursive: true });
    configure(build);
    writeFileSync(join(build.out, SETTINGS_FILE), settingsOf(build));
  }
  compile(build);
}
