// What a path stands for. Paths are never normalized here: in `link/../a`, the system follows the link before the `..`.
import { fileSystem, requireLazily } from "./process.js";

/** Where a path leads once its symbolic links are followed. */
export type Destination =
  /** A name in a folder, which may not exist yet. `folder` is empty or ends in a separator. */
  | { readonly kind: "name"; readonly folder: string; readonly name: string }
  /** A file that this process has open, as /dev/stdout and /dev/fd/3 are. */
  | { readonly kind: "descriptor"; readonly descriptor: number }
  /** A file that another process has open, or a path that names a folder. */
  | { readonly kind: "other" };

const IS_WINDOWS = process.platform === "win32";
const ENDS_IN_SEPARATOR = IS_WINDOWS ? /[\\/]$/ : /\/$/;
/** Linux lists descriptors by process and by thread; macOS and the BSDs list the caller's own in /dev/fd. */
const DESCRIPTOR_FOLDER = /^(?:\/dev|(\/proc\/\d+)(?:\/task\/\d+)?)\/fd$/;
/** More than any system follows, so only links that change meanwhile reach it. */
const MOST_LINKS = 64;

function paths(): typeof import("node:path") {
  return requireLazily("node:path");
}

/** The descriptor that `name` stands for, if `folder` lists descriptors. */
function asDescriptor(folder: string, name: string): Destination | undefined {
  if (IS_WINDOWS || !/^\d+$/.test(name)) return undefined;

  const realpath = fileSystem().realpathSync.native;
  const match = DESCRIPTOR_FOLDER.exec(realpath(folder || "."));
  if (!match) return undefined;

  const isOurs = match[1] === undefined || match[1] === realpath("/proc/self");
  return isOurs ? { kind: "descriptor", descriptor: Number(name) } : { kind: "other" };
}

export function destinationOf(given: string): Destination {
  const fs = fileSystem();
  const { basename, isAbsolute, sep } = paths();

  let path = given;
  for (let links = 0; links < MOST_LINKS; links++) {
    if (path === "" || ENDS_IN_SEPARATOR.test(path)) break;

    const name = basename(path);
    const folder = path.slice(0, -name.length);
    const descriptor = asDescriptor(folder, name);
    if (descriptor) return descriptor;
    if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return { kind: "name", folder, name };

    const target = fs.readlinkSync(path);
    path = isAbsolute(target) ? target : fs.realpathSync.native(folder || ".") + sep + target;
  }
  return { kind: "other" };
}

/** The same file, from any working directory. Windows itself drops each `..` before it follows links. */
export function absolutePath(path: string): string {
  if (IS_WINDOWS) return paths().resolve(path);
  return path.startsWith("/") ? path : `${process.cwd().replace(/\/$/, "")}/${path}`;
}
