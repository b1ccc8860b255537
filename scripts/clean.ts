import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createProgram, runProgram } from "../lib/cli/program.js";
import { PACKAGE_ROOT } from "../lib/package-root.js";
import { filesMatching } from "./steps/fingerprint.js";
import { git } from "./steps/tools.js";

const BUILT = ["native/generated", "lib/backend/generated", "build", "build.old", "dist"];

function binaryFolders(): string[] {
  return filesMatching(["prebuilds/*/*"]).map((path) => path.slice(0, path.lastIndexOf("/")));
}

function removeUntracked(path: string, tracked: readonly string[]): void {
  if (tracked.includes(path)) return;
  const file = join(PACKAGE_ROOT, path);
  if (!tracked.some((kept) => kept.startsWith(`${path}/`))) rmSync(file, { recursive: true, force: true });
  else if (existsSync(file)) for (const name of readdirSync(file)) removeUntracked(`${path}/${name}`, tracked);
}

await runProgram(
  createProgram("clean", "Remove what generate and build made, and never a tracked file.")
    .option("--all", "also the prebuilds, artifacts/ and .cache/")
    .action(({ all }: { all?: boolean }) => {
      const tracked = existsSync(join(PACKAGE_ROOT, ".git")) ? git("ls-files", "-z").split("\0") : [];
      for (const path of all ? [...BUILT, ...binaryFolders(), "artifacts", ".cache"] : BUILT)
        removeUntracked(path, tracked);
    }),
);
