// Where the package's own files are.
import { readFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";

/** This file is one level below package.json, both in lib/ and bundled into dist/. */
function findRoot(): string | undefined {
  // A bundler that inlines this file leaves it no folder, a made-up one, or that of the application.
  const folder: string | undefined = import.meta.dirname;
  if (folder === undefined || !isAbsolute(folder)) return undefined;

  const root = dirname(folder);
  try {
    return JSON.parse(readFileSync(join(root, "package.json"), "utf8")).name === "nonzeros" ? root : undefined;
  } catch {
    return undefined;
  }
}

const root = findRoot();

/** Whether a bundler has copied the code away from the package's other files. The import still succeeds, to say so later. */
export const IS_INLINED: boolean = root === undefined;

/** The folder of package.json. For inlined code it is a path below a file, where nothing can ever be found. */
export const PACKAGE_ROOT: string = root ?? join(process.execPath, "nonzeros");
