// The system packages that checking other targets needs.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { run } from "../../lib/host/run-program.js";

/** A program on the PATH or an absolute path, and the Debian packages that provide it. */
export type Needs = Readonly<Record<string, readonly string[]>>;

function isPresent(name: string): boolean {
  return name.startsWith("/") ? existsSync(name) : spawnSync(name, ["--version"], { stdio: "ignore" }).status === 0;
}

export function missingPackages(needs: Needs): string[] {
  return Object.entries(needs).flatMap(([name, packages]) => (isPresent(name) ? [] : packages));
}

/** Installs what is missing if this is root on Debian or Ubuntu, and otherwise names it. */
export function provide(needs: Needs): void {
  const missing = missingPackages(needs);
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !isPresent("apt-get"))
    throw new Error(`first install: apt-get install ${missing.join(" ")}`);
  console.error(`Installing ${missing.join(", ")}…`);
  run("apt-get", ["update"]);
  run("apt-get", ["install", "--yes", ...missing], { env: { DEBIAN_FRONTEND: "noninteractive" } });
}
