// Which package manager installed this copy, as its path and the project's lock file show.
import { join } from "node:path";
import { fileSystem } from "../../host/process.js";

export type PackageManager = "npm" | "pnpm" | "yarn" | "bun";

/** The folders that a package manager keeps for itself, and may share among projects or make anew. */
const STORES: readonly (readonly [PackageManager, RegExp])[] = [
  ["pnpm", /\/\.pnpm\/|\/v\d+\/links\//],
  ["yarn", /\/\.yarn\/|\.zip\/node_modules\//],
  ["bun", /\/\.bun\//],
];

const LOCK_FILES: readonly (readonly [PackageManager, string])[] = [
  ["npm", "package-lock.json"],
  ["pnpm", "pnpm-lock.yaml"],
  ["yarn", "yarn.lock"],
  ["bun", "bun.lock"],
  ["bun", "bun.lockb"],
];

/** The package manager in whose store the package's folder lies, if it lies in one. */
export function storeOwner(root: string): PackageManager | undefined {
  const path = root.replaceAll("\\", "/");
  return STORES.find(([, pattern]) => pattern.test(path))?.[0];
}

function projectAround(root: string): string {
  return root.split(/[\\/](?:node_modules|\.yarn)[\\/]/)[0];
}

export function packageManagerOf(root: string): PackageManager {
  const isInProject = (name: string): boolean => {
    try {
      return fileSystem().existsSync(join(projectAround(root), name));
    } catch {
      // Node's --permission throws for a file that it hides.
      return false;
    }
  };
  return storeOwner(root) ?? LOCK_FILES.find(([, name]) => isInProject(name))?.[0] ?? "npm";
}

/** Whether the project is known to have the package only through another one. */
export function isIndirectDependency(root: string): boolean {
  try {
    const manifest = JSON.parse(fileSystem().readFileSync(join(projectAround(root), "package.json"), "utf8"));
    return !("nonzeros" in { ...manifest.dependencies, ...manifest.devDependencies, ...manifest.optionalDependencies });
  } catch {
    return false;
  }
}
