// What to tell a user who needs a source build, in the words of their own package manager.
import { join } from "node:path";
import { environment } from "../../host/process.js";
import { PACKAGE_ROOT } from "../../package-root.js";
import type { BackendName } from "../backend.js";
import { isIndirectDependency, type PackageManager, packageManagerOf } from "./package-manager.js";

const RUNNERS: Readonly<Record<PackageManager, string>> = {
  npm: "npx",
  pnpm: "pnpm exec",
  yarn: "yarn",
  bun: "bun run",
};

/** The line to type in the project's folder for `nonzeros SUBCOMMAND`. */
export function commandLine(subcommand: "build" | "doctor", root: string = PACKAGE_ROOT): string {
  const manager = packageManagerOf(root);
  if (manager === "npm" || !isIndirectDependency(root)) return `${RUNNERS[manager]} nonzeros ${subcommand}`;

  // The other package managers may offer only the commands of a project's own dependencies.
  const node = { pnpm: "node", yarn: "yarn node", bun: "bun" }[manager];
  return `${node} "${join(root, "dist/cli.js")}" ${subcommand}`;
}

export function buildAdvice(): string {
  return `For the native back end, install CMake and a C compiler and run \`${commandLine("build")}\`.`;
}

/** The setting that asks the install script to compile even if a prebuild fits, if there is one. */
export function sourceBuildRequest(): string | undefined {
  const { NONZEROS_BUILD_FROM_SOURCE = "", npm_config_build_from_source = "" } = process.env;
  if (/^(1|true)$/.test(NONZEROS_BUILD_FROM_SOURCE)) return "NONZEROS_BUILD_FROM_SOURCE";
  return /^(true|nonzeros)$/.test(npm_config_build_from_source) ? "npm's build-from-source" : undefined;
}

/** What to say if a source build was asked for and another back end runs, as when the install script was blocked. */
export function unmetRequest(running: BackendName): string | undefined {
  const request = sourceBuildRequest();
  if (!request || running === "source" || environment("NONZEROS_BACKEND")) return undefined;
  return `${request} is set, but nonzeros is running on its ${running} back end. That setting acts only in the install script, which the package manager may have blocked. To compile, run \`${commandLine("build")}\`.`;
}

export function warnOfUnmetRequest(running: BackendName): void {
  const message = unmetRequest(running);
  if (message) process.emitWarning(message, { code: "NONZEROS_NOT_BUILT" });
}
