import { join } from "node:path";
import { InvalidArgumentError } from "commander";
import semver from "semver";
import { createProgram, runProgram } from "../lib/cli/program.js";
import { PACKAGE_ROOT } from "../lib/package-root.js";
import { buildRelease } from "./release/build.js";
import { commitAndTag } from "./release/commit.js";
import { checkPreconditions } from "./release/preconditions.js";
import { git } from "./steps/tools.js";

function parseVersion(text: string): string {
  if (semver.valid(text) !== text) throw new InvalidArgumentError("It must look like 1.2.3 or 1.2.3-beta.1.");
  return text;
}

async function release(version: string, { dryRun = false }: { dryRun?: boolean }): Promise<void> {
  checkPreconditions(version, dryRun);
  const base = git("rev-parse", "HEAD");
  const { bdist, versionFiles } = await buildRelease(version, join(PACKAGE_ROOT, "artifacts"));
  if (!dryRun) commitAndTag(version, base, versionFiles);
  console.log(
    dryRun
      ? "\nThe dry run passed; nothing was committed or tagged. A real one ends with:"
      : `\nTagged v${version}. To publish:`,
  );
  console.log(`  git push --follow-tags\n  npm publish ${bdist}${semver.prerelease(version) ? " --tag next" : ""}`);
}

await runProgram(
  createProgram("release", "Test, pack and try a new version, then commit and tag it. It never pushes or publishes.")
    .argument("<version>", "higher than the current one, with a heading in CHANGELOG.md", parseVersion)
    .option("--dry-run", "do everything but commit and tag")
    .action(release),
);
