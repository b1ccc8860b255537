import { join } from "node:path";
import { type RunOptions, run } from "../../lib/install/run.js";
import { PACKAGE_ROOT } from "../../lib/package-root.js";

/** The Node programs among the development dependencies. */
const TOOLS = {
  biome: "@biomejs/biome/bin/biome",
  prebuildify: "prebuildify/bin.js",
  tsc: "typescript/bin/tsc",
  vitest: "vitest/vitest.mjs",
} as const;

export function runTool(tool: keyof typeof TOOLS, args: readonly string[], options?: RunOptions): string {
  return run(process.execPath, [join(PACKAGE_ROOT, "node_modules", TOOLS[tool]), ...args], {
    cwd: PACKAGE_ROOT,
    ...options,
  });
}
