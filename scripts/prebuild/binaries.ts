// Builds the shipped binaries, and knows which are stale. Call `generate` first: they are judged by the generated C.

import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { type BinaryRecord, describeBinary, readRecord, recordPath } from "../../lib/backend/native/record.js";
import { buildWithCMake } from "../../lib/install/cmake-js.js";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { commonJsPath } from "../bundle/commonjs.js";
import { fingerprint } from "../steps/fingerprint.js";
import { runTool } from "../steps/tools.js";
import { binaryPath, EMBEDDED_WASM, type Target, WASM } from "./targets.js";
import { crossEnvironment, TOOLCHAIN_FILE } from "./zig.js";

function sourcesFingerprint(): string {
  return fingerprint(
    "CMakeLists.txt",
    "native/{binding,generated,runtime}/**",
    "scripts/toolchain/*",
    "scripts/prebuild/{targets,zig}.ts",
  );
}

export function workFolder(target: Target): string {
  return join(PACKAGE_ROOT, ".cache/prebuilds", target.name);
}

/** A binary is stale if it was made from other sources, or has changed since it was made. */
export function stateOf(target: Target): "missing" | "stale" | "current" {
  const file = join(PACKAGE_ROOT, binaryPath(target));
  if (!existsSync(file)) return "missing";
  const scripts = target === WASM ? [EMBEDDED_WASM, commonJsPath(EMBEDDED_WASM)] : [];
  if (!scripts.every((path) => existsSync(join(PACKAGE_ROOT, path)))) return "stale";
  const [record, found] = [readRecord(file), describeBinary(readFileSync(file))];
  const isCurrent =
    record?.sources === sourcesFingerprint() && record.bytes === found.bytes && record.crc32 === found.crc32;
  return isCurrent ? "current" : "stale";
}

/** The compile is cmake-js's, so prebuildify's own build step is `true`, which does nothing. */
function placeWithPrebuildify({ platform, arch, libc }: Target, folder: string): void {
  const tags = ["--platform", platform, "--arch", arch, ...(libc ? ["--tag-libc", "--libc", libc] : [])];
  runTool("prebuildify", [
    "--napi",
    "--node-gyp",
    "true",
    "--cwd",
    folder,
    "--out",
    PACKAGE_ROOT,
    "--name",
    "nonzeros",
    ...tags,
  ]);
}

function placeWasm(module: Buffer, file: string): void {
  writeFileSync(file, module);
  const text = deflateRawSync(module, { level: 9 }).toString("base64");
  writeFileSync(join(PACKAGE_ROOT, EMBEDDED_WASM), `export default "${text}";\n`);
  writeFileSync(join(PACKAGE_ROOT, commonJsPath(EMBEDDED_WASM)), `module.exports = "${text}";\n`);
}

function build(target: Target): void {
  const start = performance.now();
  const sources = sourcesFingerprint();
  const [folder, file] = [workFolder(target), join(PACKAGE_ROOT, binaryPath(target))];
  const env = crossEnvironment(target, join(folder, "compilers"));
  // Always from nothing, since Ninja trusts file times. Zig's own cache goes by content, and keeps this quick.
  buildWithCMake({ out: join(folder, "build"), force: true, defines: { CMAKE_TOOLCHAIN_FILE: TOOLCHAIN_FILE }, env });
  rmSync(recordPath(file), { force: true });
  mkdirSync(dirname(file), { recursive: true });
  if (target === WASM) placeWasm(readFileSync(join(folder, "build/Release/nonzeros.wasm")), file);
  else placeWithPrebuildify(target, folder);
  const record: BinaryRecord = { sources, ...describeBinary(readFileSync(file)) };
  writeFileSync(recordPath(file), `${JSON.stringify(record)}\n`);
  console.error(
    `Built ${binaryPath(target)}: ${(record.bytes / 1e6).toFixed(2)} MB in ${((performance.now() - start) / 1000).toFixed(0)} s`,
  );
}

export function updateBinaries(targets: readonly Target[], force = false): void {
  for (const target of targets) if (force || stateOf(target) !== "current") build(target);
}
