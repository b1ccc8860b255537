// Builds and tries a release in a temporary clone, so that a failure leaves the real one as it was.
import { copyFileSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import type { Packed } from "../pack/distribution.js";
import { zigEnvironment } from "../prebuild/zig.js";
import { withScratch } from "../steps/scratch.js";
import { git, npm } from "../steps/tools.js";
import { tryTarball } from "./trial.js";

const VERSION_FILES = ["package.json", "package-lock.json"] as const;

const LARGEST_TARBALL = 15e6;
const LONGEST_SOURCE_BUILD = 180;

export interface Release {
  /** The tarball to publish. */
  readonly bdist: string;
  /** The new contents of VERSION_FILES. */
  readonly versionFiles: ReadonlyMap<string, Buffer>;
}

function describeTrial({ file }: Packed, seconds: number): void {
  console.log(
    `${basename(file)}: ${(statSync(file).size / 1e6).toFixed(2)} MB, installed in ${seconds.toFixed(0)} s, solves`,
  );
}

function buildIn(scratch: string, version: string, out: string): Release {
  const clone = join(scratch, "nonzeros");
  const options = { cwd: clone, env: zigEnvironment() };
  const script = (name: string, ...args: string[]): void => {
    console.log(`\n== ${name}`);
    npm(["run", "--silent", name, "--", ...args], { ...options, verbose: true });
  };
  const packed = (name: string): Packed => JSON.parse(npm(["run", "--silent", name, "--", "--json"], options));

  git("clone", "--quiet", PACKAGE_ROOT, clone);
  npm(["ci", "--ignore-scripts"], options);
  npm(["version", version, "--no-git-tag-version", "--ignore-scripts"], options);
  script("test");
  script("test:wasm");
  script("test:targets", "--available");

  console.log("\n== tarballs");
  const [sdist, bdist] = [packed("sdist"), packed("bdist")];
  if (statSync(bdist.file).size > LARGEST_TARBALL)
    throw new Error(`${bdist.file} is past the budget of ${LARGEST_TARBALL} bytes`);
  const sourceSeconds = tryTarball(sdist.file, join(scratch, "sdist"), ["source", "wasm"]);
  describeTrial(sdist, sourceSeconds);
  if (sourceSeconds > LONGEST_SOURCE_BUILD)
    throw new Error(`the source build is past the budget of ${LONGEST_SOURCE_BUILD} s`);
  describeTrial(bdist, tryTarball(bdist.file, join(scratch, "bdist"), ["prebuilt", "wasm"]));

  mkdirSync(out, { recursive: true });
  for (const { file } of [sdist, bdist]) copyFileSync(file, join(out, basename(file)));
  writeFileSync(
    join(out, "SHA256SUMS"),
    [sdist, bdist].map(({ file, sha256 }) => `${sha256}  ${basename(file)}\n`).join(""),
  );
  const versionFiles = new Map(VERSION_FILES.map((name) => [name, readFileSync(join(clone, name))]));
  return { bdist: join(out, basename(bdist.file)), versionFiles };
}

export function buildRelease(version: string, out: string): Promise<Release> {
  return withScratch("release", (scratch) => buildIn(scratch, version, out));
}
