// The user's cache of compiled code. A library is named PREFIX-CHECKSUM, so one that is damaged gives itself away, and
// it arrives by a rename, so processes need no lock.
import type { Stats } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { environment, fileSystem, requireLazily } from "./process.js";

const [GROUP_WRITES, ALL_WRITE, STICKY] = [0o020, 0o002, 0o1000];

export function digest(content: string | Uint8Array): string {
  const { createHash } = requireLazily("node:crypto") as typeof import("node:crypto");
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}

function systemCacheFolder(): string {
  const { homedir } = requireLazily("node:os") as typeof import("node:os");
  if (process.platform === "win32") return environment("LOCALAPPDATA") ?? join(homedir(), "AppData/Local");
  return environment("XDG_CACHE_HOME") ?? join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

/** The folder may not exist yet. */
export function userCacheFolder(): string {
  return resolve(environment("NONZEROS_CACHE_DIR") ?? join(systemCacheFolder(), "nonzeros"));
}

/** Makes the folder if it is missing, for this user alone, and gives its real path. */
export function makePrivateFolder(folder: string): string {
  fileSystem().mkdirSync(folder, { recursive: true, mode: 0o700 });
  return fileSystem().realpathSync(folder);
}

/** Windows has no such modes; there the user's own folders are private already. */
function isPrivate({ uid, mode }: Stats): boolean {
  return !process.getuid || ((uid === process.getuid() || uid === 0) && (mode & (GROUP_WRITES | ALL_WRITE)) === 0);
}

/** The folder if other users can write to it, or else one around it in which anyone could put another in its place. */
export function firstExposed(folder: string): string | undefined {
  const { statSync } = fileSystem();
  if (!isPrivate(statSync(folder))) return folder;
  for (let inner = folder; process.getuid && dirname(inner) !== inner; inner = dirname(inner))
    if ((statSync(dirname(inner)).mode & (ALL_WRITE | STICKY)) === ALL_WRITE) return dirname(inner);
  return undefined;
}

/** The place of one library in a folder of the cache. `prefix` must say all that the library was made from. */
export class CacheEntry {
  readonly #folder: string;
  readonly #prefix: string;
  readonly #ending: string;

  constructor(folder: string, prefix: string, ending: string) {
    this.#folder = folder;
    this.#prefix = `${prefix}-`;
    this.#ending = ending;
  }

  #pathFor(library: string): string {
    return join(this.#folder, this.#prefix + digest(fileSystem().readFileSync(library)) + this.#ending);
  }

  #files(): string[] {
    const names = fileSystem().readdirSync(this.#folder);
    return names.filter((name) => name.startsWith(this.#prefix)).map((name) => join(this.#folder, name));
  }

  #isSound(file: string): boolean {
    try {
      const stats = fileSystem().lstatSync(file);
      return stats.isFile() && isPrivate(stats) && this.#pathFor(file) === file;
    } catch {
      return false;
    }
  }

  find(): string | undefined {
    return this.#files().find((file) => this.#isSound(file));
  }

  /** Stores the library that `build` writes. With `replace`, sound ones that were there go too. */
  store(build: (library: string) => void, replace: boolean): string {
    const { chmodSync, lstatSync, mkdtempSync, renameSync, rmSync } = fileSystem();
    const scratch = mkdtempSync(join(this.#folder, "building-"));
    try {
      const built = join(scratch, `kernel${this.#ending}`);
      build(built);
      chmodSync(built, 0o755);

      const path = this.#pathFor(built);
      for (const file of this.#files()) {
        // The rename below replaces a file at `path` in one step, so another process never finds it missing.
        if (file === path ? !lstatSync(file).isDirectory() : !replace && this.#isSound(file)) continue;
        try {
          rmSync(file, { recursive: true, force: true });
        } catch {
          // Windows cannot delete a library that is loaded.
        }
      }
      if (!this.#isSound(path)) renameSync(built, path);
      return path;
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
}
