// Writes to a user's path, and leaves what the path stands for as it was: a link, a pipe, a device or an open file.
import type { WebURL } from "../web-types.js";
import { destinationOf } from "./destination.js";
import { fileSystem, requireLazily } from "./process.js";
import { type AttributeCheck, createFile, replaceFile } from "./replace-file.js";
import { closing, writeBlocks } from "./write-blocks.js";

/** A failure leaves a regular file as it was. A stream keeps the bytes that it was given until then. */
export function writeFile(
  file: string | WebURL,
  blocks: Iterable<Uint8Array>,
  hasAttributes: AttributeCheck = () => false,
): void {
  const fs = fileSystem();
  const { fileURLToPath } = requireLazily("node:url") as typeof import("node:url");
  const path = typeof file === "string" ? file : fileURLToPath(file);

  // The system follows the links first, so that it can refuse a loop, or a stranger's link in /tmp.
  const old = fs.statSync(path, { throwIfNoEntry: false });
  const destination = destinationOf(path);

  if (destination.kind === "descriptor" && old) {
    // Opening the path again would lose the descriptor's position, and fails for a socket.
    writeBlocks(destination.descriptor, blocks);
  } else if (destination.kind !== "name" || (old && !old.isFile())) {
    const flags = old?.isFile() ? "a" : "w";
    closing(fs.openSync(path, flags), (descriptor) => writeBlocks(descriptor, blocks));
  } else if (old) {
    replaceFile(destination.folder, destination.name, old, blocks, hasAttributes);
  } else {
    createFile(destination.folder, destination.name, blocks);
  }
}
