// The addon that `nonzeros build` leaves in the user's cache when it may not write in the package's folder.
//
// Each installed copy has a folder of its own there, as it would have its own build/. So one project's flags never reach
// another, and a copy that was never built pays for one look at the disk. The addon is named after its sources.
import { join } from "node:path";
import { messageOf } from "../../errors.js";
import { fileSystem, requireLazily } from "../../host/process.js";
import { CacheEntry, digest, firstExposed, userCacheFolder } from "../../host/user-cache.js";
import { PACKAGE_ROOT } from "../../package-root.js";
import { VERSION } from "../../version.js";
import { platformName } from "./libc.js";

export interface CachedBuild {
  readonly folder: string;
  readonly file?: string;
  /** Why the folder has no file to load. */
  readonly problem?: string;
}

const SOURCE_FOLDERS = ["native/binding", "native/generated", "native/runtime"];

function filesUnder(root: string, folder: string): string[] {
  return fileSystem()
    .readdirSync(join(root, folder), { withFileTypes: true })
    .flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      return entry.isDirectory() ? filesUnder(root, path) : [path];
    });
}

/** What the addon is compiled from, as paths from `root`. */
export function sourceFiles(root: string): string[] {
  return ["CMakeLists.txt", ...SOURCE_FOLDERS.flatMap((folder) => filesUnder(root, folder))].sort();
}

/** Changes with any byte of the sources under `root`, with the version and with the platform. */
export function sourcesKey(root: string): string {
  const files = sourceFiles(root).map((path) => [path, digest(fileSystem().readFileSync(join(root, path)))]);
  return digest(JSON.stringify([VERSION, platformName(), files]));
}

function addonsFolder(cache: string): string {
  return join(cache, "addons");
}

/** This copy's folder. A checksum of its path is enough, since the key decides whether an addon fits. */
export function cachedBuildFolder(cache: string = userCacheFolder()): string {
  const { crc32 } = requireLazily("node:zlib") as typeof import("node:zlib");
  return join(addonsFolder(cache), `${VERSION}-${platformName()}-${crc32(PACKAGE_ROOT).toString(16)}`);
}

export function addonEntry(folder: string, key: string): CacheEntry {
  return new CacheEntry(folder, `nonzeros-${key}`, ".node");
}

/** Throws unless code in this folder of the cache is safe from other users. */
export function checkPrivate(folder: string): void {
  const exposed = firstExposed(folder);
  if (exposed === undefined) return;
  throw new Error(
    `other users can write to ${exposed}, so no addon is loaded from ${folder}. Make it yours alone (chmod go-w), or set NONZEROS_CACHE_DIR`,
  );
}

function folderWithAddon(): string | undefined {
  try {
    const cache = userCacheFolder();
    // Most users have built nothing, and need not wait for the folder's name to be worked out.
    if (!fileSystem().existsSync(addonsFolder(cache))) return undefined;

    // A build that failed leaves the folder with no addon, and then the sources need not be read.
    const folder = fileSystem().realpathSync(cachedBuildFolder(cache));
    return fileSystem()
      .readdirSync(folder)
      .some((name) => name.endsWith(".node"))
      ? folder
      : undefined;
  } catch {
    // There is no such folder, no home folder, or no permission to look.
    return undefined;
  }
}

/** Undefined if this copy has never been built in the cache. */
export function findCachedBuild(): CachedBuild | undefined {
  const folder = folderWithAddon();
  if (folder === undefined) return undefined;
  try {
    checkPrivate(folder);
    const file = addonEntry(folder, sourcesKey(PACKAGE_ROOT)).find();
    return file ? { folder, file } : { folder, problem: "it has no undamaged addon made from these sources" };
  } catch (error) {
    return { folder, problem: messageOf(error) };
  }
}
