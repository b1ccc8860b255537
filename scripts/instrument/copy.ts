// An instrumented addon cannot be loaded as it is, so it is built and tested in a copy of the checkout.
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { git, npm } from "../steps/tools.js";

/** What the last run built, so that the next compiles only what changed. */
const KEPT = ["build", "node_modules"];

/** Gives the copy, in .cache/NAME, with the addon built under `env`. */
export function buildCopy(name: string, env: NodeJS.ProcessEnv): string {
  const copy = join(PACKAGE_ROOT, ".cache", name);
  mkdirSync(copy, { recursive: true });
  for (const entry of readdirSync(copy).filter((each) => !KEPT.includes(each)))
    rmSync(join(copy, entry), { recursive: true });
  const files = git("ls-files", "--cached", "--others", "--exclude-standard").split("\n");
  for (const path of [...files, "native/generated"].filter((file) => existsSync(join(PACKAGE_ROOT, file))))
    cpSync(join(PACKAGE_ROOT, path), join(copy, path), { recursive: true, preserveTimestamps: true });
  if (!existsSync(join(copy, "node_modules")))
    symlinkSync(join(PACKAGE_ROOT, "node_modules"), join(copy, "node_modules"));
  npm(["run", "--silent", "build", "--", "--no-check"], { cwd: copy, env });
  return copy;
}
