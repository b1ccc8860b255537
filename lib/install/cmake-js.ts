// Builds with cmake-js. Only what changed is compiled again, unless the settings changed.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { requireLazily } from "../host/process.js";
import { PACKAGE_ROOT } from "../package-root.js";
import { run } from "./run.js";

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
const TOOLCHAIN_VARIABLES = ["CC", "CXX", "CFLAGS", "CXXFLAGS", "LDFLAGS", "CMAKE_C_COMPILER_LAUNCHER"];
const SETTINGS_FILE = "nonzeros-settings.json";

export function buildWithCMake({
  out,
  debug = false,
  force,
  jobs,
  defines = {},
  env: overrides,
  verbose,
}: CMakeBuild): void {
  const env = { ...process.env, ...overrides };
  const cmakeJs = (...args: string[]): void => {
    const common = ["--directory", PACKAGE_ROOT, "--out", out, "--log-level", "error", ...(debug ? ["--debug"] : [])];
    run(process.execPath, [requireLazily.resolve("cmake-js/bin/cmake-js"), ...args, ...common], { env, verbose });
  };
  const settings = JSON.stringify([out, debug, defines, TOOLCHAIN_VARIABLES.map((name) => env[name] ?? "")]);
  const settingsFile = join(out, SETTINGS_FILE);
  if (force || !existsSync(settingsFile) || readFileSync(settingsFile, "utf8") !== settings) {
    rmSync(out, { recursive: true, force: true });
    mkdirSync(out, { recursive: true });
    cmakeJs("configure", ...Object.entries(defines).map(([name, value]) => `--CD${name}=${value}`));
    writeFileSync(settingsFile, settings);
  }
  cmakeJs("build", "--parallel", String(jobs ?? (Number(env.CMAKE_BUILD_PARALLEL_LEVEL) || availableParallelism())));
}
