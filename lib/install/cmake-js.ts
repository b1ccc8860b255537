// Builds with cmake-js. Only what changed is compiled again, unless the settings changed.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { usableCpus } from "../host/machine.js";
import { requireLazily } from "../host/process.js";
import { run } from "../host/run-program.js";
import { PACKAGE_ROOT } from "../package-root.js";

export interface CMakeBuild {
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

function settingsOf({ out, debug = false, defines, env }: CMakeBuild): string {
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

function runCMakeJs({ out, debug, env, verbose }: CMakeBuild, ...args: string[]): void {
  // On Windows cmake-js would pick Visual Studio, whose compiler has no C99 complex arithmetic.
  const generator = process.env.CMAKE_GENERATOR || (process.platform === "win32" ? "Ninja" : "");
  const settings = ["--directory", PACKAGE_ROOT, "--out", out, "--log-level", "error"];
  if (debug) settings.push("--debug");
  if (generator) settings.push("--generator", generator);
  const program = requireLazily.resolve("cmake-js/bin/cmake-js");
  run(process.execPath, [program, ...args, ...settings], { env, verbose, title: `cmake-js ${args[0]}` });
}

function defaultJobs(): number {
  const { CMAKE_BUILD_PARALLEL_LEVEL, JOBS } = process.env;
  return (
    [CMAKE_BUILD_PARALLEL_LEVEL, JOBS].map(Number).find((jobs) => Number.isInteger(jobs) && jobs > 0) ?? usableCpus()
  );
}

export function buildWithCMake(build: CMakeBuild): void {
  const { out, defines = {}, jobs = defaultJobs() } = build;
  if (needsConfiguring(build)) {
    rmSync(out, { recursive: true, force: true });
    mkdirSync(out, { recursive: true });
    runCMakeJs(build, "configure", ...Object.entries(defines).map(([name, value]) => `--CD${name}=${value}`));
    writeFileSync(join(out, SETTINGS_FILE), settingsOf(build));
  }
  runCMakeJs(build, "build", "--parallel", String(jobs));
}
