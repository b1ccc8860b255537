// The folder of compiled kernels. A library is named LABEL-KEY-CHECKSUM, so one that is damaged gives itself away,
// and it arrives by a rename, so processes need no lock.
import { createHash } from "node:crypto";
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { messageOf, NonzerosError } from "../errors.js";
import { environment } from "../host/process.js";
import { VERSION } from "../version.js";
import type { Recipe } from "./compile-options.js";

const ENDING = { win32: ".dll", darwin: ".dylib" }[process.platform as string] ?? ".so";
const [GROUP_WRITES, ALL_WRITE, STICKY] = [0o020, 0o002, 0o1000];

function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}

function userCacheFolder(): string {
  if (process.platform === "win32") return environment("LOCALAPPDATA") ?? join(homedir(), "AppData/Local");
  return environment("XDG_CACHE_HOME") ?? join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

/** Windows has no such modes; there the user's own folders are private already. */
function isPrivate({ uid, mode }: Stats): boolean {
  return !process.getuid || ((uid === process.getuid() || uid === 0) && (mode & (GROUP_WRITES | ALL_WRITE)) === 0);
}

/** The folder, or one around it in which anyone could put another in its place. */
function firstExposed(folder: string): string | undefined {
  if (!isPrivate(statSync(folder))) return folder;
  for (let inner = folder; process.getuid && dirname(inner) !== inner; inner = dirname(inner))
    if ((statSync(dirname(inner)).mode & (ALL_WRITE | STICKY)) === ALL_WRITE) return dirname(inner);
  return undefined;
}

function openFolder(given: string | undefined): string {
  const wanted = resolve(given ?? environment("NONZEROS_CACHE_DIR") ?? join(userCacheFolder(), "nonzeros"));
  mkdirSync(wanted, { recursive: true, mode: 0o700 });
  const folder = realpathSync(wanted);
  const exposed = firstExposed(folder);
  if (exposed === undefined) return folder;
  throw new NonzerosError(
    "ERR_ARGUMENT",
    `defineKernel: other users can write to ${exposed}, so no code is loaded from the cache ${folder}. Make it yours alone (chmod go-w), or set cacheDir or NONZEROS_CACHE_DIR.`,
  );
}

function digestInput(file: string): string {
  try {
    return digest(readFileSync(file));
  } catch (cause) {
    const message = `defineKernel: ${file} cannot be read: ${messageOf(cause)}`;
    throw new NonzerosError("ERR_COMPILE", message, { file, cause });
  }
}

/** The place in the cache of one kernel, for one pair of types. */
export class CacheEntry {
  readonly #folder: string;
  readonly #prefix: string;

  constructor(folder: string | undefined, label: string, source: string, recipe: Recipe, platform: string) {
    this.#folder = openFolder(folder);
    const key = digest(JSON.stringify([source, recipe, recipe.inputs.map(digestInput), platform, VERSION]));
    this.#prefix = `${label}-${key}-`;
  }

  #pathFor(library: string): string {
    return join(this.#folder, this.#prefix + digest(readFileSync(library)) + ENDING);
  }

  #files(): string[] {
    return readdirSync(this.#folder).flatMap((name) =>
      name.startsWith(this.#prefix) ? [join(this.#folder, name)] : [],
    );
  }

  #isSound(file: string): boolean {
    try {
      const stats = lstatSync(file);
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
    const scratch = mkdtempSync(join(this.#folder, "building-"));
    try {
      const built = join(scratch, `kernel${ENDING}`);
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
