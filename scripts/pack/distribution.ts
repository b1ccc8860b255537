// The three kinds of tarball. Nothing stale ships: each first brings the C, dist/ and its binaries up to date.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Command } from "commander";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { VERSION } from "../../lib/version.js";
import { updateBinaries } from "../prebuild/binaries.js";
import { type Target, WASM } from "../prebuild/targets.js";
import { bundle } from "../steps/bundle.js";
import { sha256 } from "../steps/fingerprint.js";
import { generate } from "../steps/generate.js";
import { type Manifest, readManifest, selectFiles } from "./manifest.js";
import { makeTarball } from "./tarball.js";

export interface Distribution {
  readonly kind: "sdist" | "bdist" | "binary-only";
  readonly targets: readonly Target[];
}

export interface PackOptions {
  readonly out?: string;
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

/** What `--json` prints. */
export interface Packed {
  readonly file: string;
  readonly sha256: string;
  readonly files: readonly string[];
}

export function withPackOptions(program: Command): Command {
  return program
    .option("--out <folder>", "where to put it (default: artifacts/)")
    .option("--dry-run", "list its files, and write no tarball")
    .option("--json", "print { file, sha256, files } as the last line");
}

export function globsOf({ licenses, runtime, source }: Manifest, kind: Distribution["kind"]): string[] {
  return [...licenses, ...runtime, ...(kind === "binary-only" ? [] : source)];
}

export function readFiles(paths: readonly string[]): Map<string, Buffer> {
  return new Map(paths.map((path) => [path, readFileSync(join(PACKAGE_ROOT, path))]));
}

/** The text of DIST.json. */
export function describeDistribution({ kind, targets }: Distribution, contents: ReadonlyMap<string, Buffer>): string {
  const files = Object.fromEntries([...contents].map(([path, content]) => [path, sha256(content)]));
  return `${JSON.stringify({ version: VERSION, kind, targets: targets.map(({ name }) => name), files }, null, 2)}\n`;
}

function fileName({ kind, targets }: Distribution): string {
  const target = targets.length === 1 ? `-${targets[0].name}` : "";
  return `nonzeros-${VERSION}${{ sdist: "-src", bdist: target, "binary-only": `${target}-bin` }[kind]}.tgz`;
}

export async function pack(
  distribution: Distribution,
  { out = join(PACKAGE_ROOT, "artifacts"), dryRun, json }: PackOptions,
): Promise<void> {
  const manifest = readManifest();
  generate();
  await bundle();
  updateBinaries([WASM, ...distribution.targets]);
  const contents = readFiles(selectFiles(manifest, globsOf(manifest, distribution.kind), distribution.targets));
  contents.set("DIST.json", Buffer.from(describeDistribution(distribution, contents)));
  const tarball = makeTarball(contents);
  const packed: Packed = {
    file: resolve(out, fileName(distribution)),
    sha256: sha256(tarball),
    files: [...contents.keys()].sort(),
  };
  if (!dryRun) {
    mkdirSync(out, { recursive: true });
    writeFileSync(`${packed.file}.tmp`, tarball);
    renameSync(`${packed.file}.tmp`, packed.file);
  }
  const summary = `${dryRun ? "Would write" : "Wrote"} ${packed.file}: ${contents.size} files, ${(tarball.length / 1e6).toFixed(2)} MB`;
  console.log(json ? JSON.stringify(packed) : [...(dryRun ? packed.files : []), summary].join("\n"));
}
