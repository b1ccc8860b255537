import { fileSystem, requireLazily } from "./process.js";

function writeBlocks(descriptor: number, blocks: Iterable<Uint8Array>): void {
  const fs = fileSystem();
  try {
    for (const block of blocks) for (let at = 0; at < block.length; ) at += fs.writeSync(descriptor, block, at);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Writes a temporary file and renames it, so that a failure leaves the old file whole. Links and modes are kept. */
export function writeFile(file: string | URL, blocks: Iterable<Uint8Array>): void {
  const fs = fileSystem();
  const { basename, dirname, join } = requireLazily("node:path") as typeof import("node:path");
  const { fileURLToPath } = requireLazily("node:url") as typeof import("node:url");
  const path = typeof file === "string" ? file : fileURLToPath(file);
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) {
    writeBlocks(fs.openSync(path, "w"), blocks); // A pipe or a device cannot be replaced.
    return;
  }
  const target = old ? fs.realpathSync(path) : path;
  fs.accessSync(old ? target : dirname(target), fs.constants.W_OK);
  const temporary = join(dirname(target), `.${basename(target).slice(0, 40)}.${crypto.randomUUID()}.tmp`);
  const descriptor = fs.openSync(temporary, "wx", old?.mode);
  try {
    writeBlocks(descriptor, blocks);
    if (old) fs.chmodSync(temporary, old.mode);
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
