// The source build of a package whose folder is read-only, zipped or in a store. It compiles a copy of the sources in a
// scratch folder of its own, and only an addon that has run there enters the cache, so builds at once need no lock.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import {
  addonEntry,
  cachedBuildFolder,
  checkPrivate,
  sourceFiles,
  sourcesKey,
} from "../backend/native/cached-build.js";
import { messageOf } from "../errors.js";
import { digest, makePrivateFolder } from "../host/user-cache.js";
import { PACKAGE_ROOT } from "../package-root.js";
import { buildWithCMake, configurationOf, settingsOf } from "./cmake-js.js";
import { checkHasSources, checkRuns, type SourceBuild } from "./source-build.js";

const SCRATCH_PREFIX = "compiling-";
/** A scratch folder of this age was left by a build that was killed. */
const ABANDONED_MILLISECONDS = 24 * 60 * 60 * 1000;

function openScratch(): { folder: string; scratch: string } {
  try {
    const folder = makePrivateFolder(cachedBuildFolder());
    checkPrivate(folder);
    return { folder, scratch: mkdtempSync(join(folder, SCRATCH_PREFIX)) };
  } catch (cause) {
    throw new Error(
      `the addon cannot be built in ${PACKAGE_ROOT}, which is read-only or in a store, nor in the cache: ${messageOf(cause)}\nNONZEROS_CACHE_DIR names another cache, for this command and for your program.`,
      { cause },
    );
  }
}

function removeAbandonedScratch(folder: string): void {
  for (const name of readdirSync(folder).filter((each) => each.startsWith(SCRATCH_PREFIX))) {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    const isAbandoned = stats !== undefined && Date.now() - stats.mtimeMs > ABANDONED_MILLISECONDS;
    if (isAbandoned) rmSync(join(folder, name), { recursive: true, force: true });
  }
}

/** A compiler cannot read Yarn's zip files, but Node can. cmake-js needs package.json, or it downloads headers. */
function copySources(scratch: string): void {
  for (const path of ["package.json", ...sourceFiles(PACKAGE_ROOT)]) {
    mkdirSync(dirname(join(scratch, path)), { recursive: true });
    writeFileSync(join(scratch, path), readFileSync(join(PACKAGE_ROOT, path)));
  }
}

/** Loads the addon as the user's program will, but from a cache within the scratch folder. */
function tryAddon(addon: string, key: string, scratch: string): void {
  const cache = join(scratch, "trial");
  const folder = makePrivateFolder(cachedBuildFolder(cache));
  addonEntry(folder, key).store((file) => copyFileSync(addon, file), true);
  checkRuns(cache);
}

/** An empty file, whose name says that this addon was compiled with these settings. */
function receiptPath(addon: string, options: SourceBuild): string {
  return `${addon}.${digest(settingsOf({ ...options, out: "" }))}`;
}

/** Leaves the addon in the user's cache, and gives its folder. If it fails, an earlier addon stays. */
export function buildInCache(options: SourceBuild): string {
  checkHasSources();
  const { folder, scratch } = openScratch();
  try {
    removeAbandonedScratch(folder);
    copySources(scratch);

    const key = sourcesKey(scratch);
    const entry = addonEntry(folder, key);
    const earlier = entry.find();
    if (earlier && !options.force && existsSync(receiptPath(earlier, options))) return folder;

    const out = join(scratch, "build");
    buildWithCMake({ ...options, source: scratch, out });
    const addon = join(out, configurationOf(options), "nonzeros.node");
    tryAddon(addon, key, scratch);

    const stored = entry.store((file) => copyFileSync(addon, file), true);
    writeFileSync(receiptPath(stored, options), "");
    return folder;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
