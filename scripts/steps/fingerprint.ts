// Content decides what is stale, never file times.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { PACKAGE_ROOT } from "../../lib/package-root.js";

/** The package's files that match, as sorted `/` paths. */
export function filesMatching(globs: readonly string[], ignore: readonly string[] = []): string[] {
  return globSync([...globs], {
    cwd: PACKAGE_ROOT,
    dot: true,
    expandDirectories: false,
    ignore: ["**/node_modules", ...ignore],
  }).sort();
}

export function sha256(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Changes whenever a matching file is added, removed or edited. */
export function fingerprint(...globs: string[]): string {
  return sha256(
    filesMatching(globs)
      .map((path) => `${path} ${sha256(readFileSync(join(PACKAGE_ROOT, path)))}`)
      .join("\n"),
  );
}
