// Makes or replaces a regular file. The new content is first written whole to a draft, so that a failure leaves the old
// file as it was. The draft is renamed over the file if that changes nothing but the content, and otherwise copied in.
import type { Stats } from "node:fs";
import { bytesSource, fileSource } from "./files.js";
import { overwrite } from "./overwrite.js";
import { codeOf, fileSystem, requireLazily, sleep } from "./process.js";
import { closing, writeBlocks } from "./write-blocks.js";

interface Draft {
  readonly path: string;
  readonly descriptor: number;
}

/** Tells whether a file has an access control list or extended attributes, which only the back end can see. */
export type AttributeCheck = (path: string) => boolean;

const PRIVATE = 0o600;
const OWNER_READS = 0o400;
const PERMISSION_BITS = 0o7777;
/** On Windows a rename fails with these while a virus scanner or an indexer has either file open. */
const IN_USE = ["EPERM", "EACCES", "EBUSY"];
const RETRY_MILLISECONDS = [10, 20, 40, 80, 160, 320, 640];

function openDraft(folder: string, name: string, mode?: number): Draft {
  const path = `${folder}.${name.slice(0, 40)}.${crypto.randomUUID()}.tmp`;
  return { path, descriptor: fileSystem().openSync(path, "wx", mode) };
}

function tryPrivateDraft(folder: string, name: string): Draft | undefined {
  try {
    return openDraft(folder, name, PRIVATE);
  } catch {
    return undefined;
  }
}

function temporaryFolder(): string {
  return `${(requireLazily("node:os") as typeof import("node:os")).tmpdir()}/`;
}

function rename(from: string, to: string): void {
  const waits = process.platform === "win32" ? [...RETRY_MILLISECONDS] : [];
  for (;;) {
    try {
      fileSystem().renameSync(from, to);
      return;
    } catch (error) {
      const wait = waits.shift();
      if (wait === undefined || !IN_USE.includes(codeOf(error) ?? "")) throw error;
      sleep(wait);
    }
  }
}

/** Gives the draft the old file's owner, group and mode. Only root can give a file to another user. */
function tryToMatch(descriptor: number, old: Stats): boolean {
  const fs = fileSystem();
  const { uid, gid, mode } = fs.fstatSync(descriptor);
  try {
    // The owner goes first, since changing it clears the set-user-ID bit.
    if (uid !== old.uid || gid !== old.gid) fs.fchownSync(descriptor, old.uid, old.gid);
    if (mode !== old.mode) fs.fchmodSync(descriptor, old.mode & PERMISSION_BITS);
    return true;
  } catch {
    return false;
  }
}

/** A file that is mounted on its own, as in a container, can be written but not renamed over. */
function tryToRename(from: string, to: string): boolean {
  try {
    rename(from, to);
    return true;
  } catch {
    return false;
  }
}

/** After a rename, the file's other names would keep the old content, and later output would go to a deleted file. */
function isShared({ nlink, dev, ino }: Stats): boolean {
  const isOpenAs = (descriptor: number): boolean => {
    try {
      const open = fileSystem().fstatSync(descriptor);
      return open.dev === dev && open.ino === ino;
    } catch {
      return false;
    }
  };
  return nlink > 1 || isOpenAs(1) || isOpenAs(2);
}

/** `folder` is empty or ends in a separator. */
export function createFile(folder: string, name: string, blocks: Iterable<Uint8Array>): void {
  const fs = fileSystem();
  // This makes an error name the folder rather than the draft.
  fs.accessSync(folder || ".", fs.constants.W_OK);

  const draft = openDraft(folder, name);
  try {
    closing(draft.descriptor, (descriptor) => writeBlocks(descriptor, blocks));
    rename(draft.path, folder + name);
  } finally {
    fs.rmSync(draft.path, { force: true });
  }
}

export function replaceFile(
  folder: string,
  name: string,
  old: Stats,
  blocks: Iterable<Uint8Array>,
  hasAttributes: AttributeCheck,
): void {
  const fs = fileSystem();
  const path = folder + name;
  // A rename asks only the folder's permission, but a read-only file must be refused.
  fs.closeSync(fs.openSync(path, fs.constants.O_WRONLY));

  const beside = tryPrivateDraft(folder, name);
  const draft = beside ?? tryPrivateDraft(temporaryFolder(), name);
  if (!draft) {
    // No folder can be written, so memory holds the draft. A writer may reuse its blocks.
    const copies = Array.from(blocks, (block) => Buffer.from(block));
    overwrite(path, bytesSource(path, Buffer.concat(copies)));
    return;
  }

  try {
    const canStandIn = closing(draft.descriptor, (descriptor) => {
      writeBlocks(descriptor, blocks);
      if (draft !== beside || isShared(old)) return false;

      // The draft lacks the old file's attributes, and may have inherited an access control list from the folder.
      return !hasAttributes(path) && !hasAttributes(draft.path) && tryToMatch(descriptor, old);
    });
    if (canStandIn && tryToRename(draft.path, path)) return;

    // The old file's mode may not let the draft be read.
    if (canStandIn && (old.mode & OWNER_READS) === 0) fs.chmodSync(draft.path, PRIVATE);
    overwrite(path, fileSource(draft.path));
  } finally {
    fs.rmSync(draft.path, { force: true });
  }
}
