import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { git } from "../steps/tools.js";

/** Commits the files on `base` and tags the commit, or does neither. */
export function commitAndTag(version: string, base: string, files: ReadonlyMap<string, Buffer>): void {
  if (git("rev-parse", "HEAD") !== base || git("status", "--porcelain")) {
    throw new Error("the tree changed while the release was being built");
  }
  try {
    for (const [name, content] of files) writeFileSync(join(PACKAGE_ROOT, name), content);
    git("commit", "--message", `Release ${version}`, "--", ...files.keys());
    git("tag", "--annotate", `v${version}`, "--message", `Release ${version}`);
  } catch (error) {
    git("reset", "--soft", base);
    git("checkout", base, "--", ...files.keys());
    throw error;
  }
}
