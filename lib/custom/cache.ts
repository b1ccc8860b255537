// Where a compiled kernel is kept: in the user's cache, under a key made of all that went into it.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { messageOf, NonzerosError } from "../errors.js";
import { CacheEntry, digest, firstExposed, makePrivateFolder, userCacheFolder } from "../host/user-cache.js";
import { VERSION } from "../version.js";
import type { Recipe } from "./compile-options.js";

const ENDING = { win32: ".dll", darwin: ".dylib" }[process.platform as string] ?? ".so";

function openFolder(given: string | undefined): string {
  const folder = makePrivateFolder(resolve(given ?? userCacheFolder()));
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
export function kernelEntry(
  cacheDir: string | undefined,
  label: string,
  source: string,
  recipe: Recipe,
  platform: string,
): CacheEntry {
  const folder = openFolder(cacheDir);
  const key = digest(JSON.stringify([source, recipe, recipe.inputs.map(digestInput), platform, VERSION]));
  return new CacheEntry(folder, `${label}-${key}`, ENDING);
}
