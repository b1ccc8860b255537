import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import semver from "semver";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { VERSION } from "../../lib/version.js";
import { git } from "../steps/tools.js";

function hasChangelogHeading(version: string): boolean {
  const file = join(PACKAGE_ROOT, "CHANGELOG.md");
  const headings = existsSync(file)
    ? readFileSync(file, "utf8")
        .split("\n")
        .filter((line) => line.startsWith("#"))
    : [];
  return headings.some((heading) =>
    heading.split(/[\s[\]()]+/).some((word) => word === version || word === `v${version}`),
  );
}

export function checkPreconditions(version: string, dryRun: boolean): void {
  const changes = git("status", "--porcelain");
  if (changes) throw new Error(`the tree is not clean; commit or remove these first:\n${changes}`);
  if (!semver.gt(version, VERSION)) throw new Error(`the version ${version} is not higher than the current ${VERSION}`);
  if (!hasChangelogHeading(version)) throw new Error(`CHANGELOG.md has no heading for ${version}`);
  if (git("tag", "--list", `v${version}`)) throw new Error(`the tag v${version} exists already`);
  // Better to fail now than after the builds, if git does not know who is committing.
  if (!dryRun) git("var", "GIT_COMMITTER_IDENT");
}
