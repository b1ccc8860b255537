import { join } from "node:path";
import { type RunOptions, run } from "../../lib/host/run-program.js";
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
    title: tool,
    ...options,
  });
}

/** Runs npm, free of the settings that an outer `npm run` or `npm pack` passes down. */
export function npm(args: readonly string[], options?: RunOptions): string {
  const script = process.env.npm_execpath;
  const env = { npm_config_dry_run: "false", npm_config_local_prefix: undefined, INIT_CWD: undefined, ...options?.env };
  const all = [...args.slice(0, 1), "--no-audit", "--no-fund", ...args.slice(1)];
  const settings = { cwd: PACKAGE_ROOT, title: `npm ${args.join(" ")}`, ...options, env };
  return script?.endsWith("npm-cli.js") ? run(process.execPath, [script, ...all], settings) : run("npm", all, settings);
}

export function git(...args: string[]): string {
  return run("git", args, { cwd: PACKAGE_ROOT }).trimEnd();
}
