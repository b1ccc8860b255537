// Whether `nonzeros build` compiles in the package's folder or in the user's cache.
import { mkdtempSync, rmdirSync } from "node:fs";
import { join } from "node:path";
import { storeOwner } from "../backend/native/package-manager.js";
import { PACKAGE_ROOT } from "../package-root.js";

/** It tries a write, since on Windows `access` ignores a folder's access control list. */
function isWritable(folder: string): boolean {
  try {
    rmdirSync(mkdtempSync(join(folder, "write-test-")));
    return true;
  } catch {
    return false;
  }
}

export function mayBuildInPackage(): boolean {
  return storeOwner(PACKAGE_ROOT) === undefined && isWritable(PACKAGE_ROOT);
}
