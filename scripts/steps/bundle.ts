// Makes dist/. The code is bundled, since Node takes longer to load a hundred small modules than the import may take.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { fingerprint } from "./fingerprint.js";
import { runTool } from "./tools.js";

const STAMP = join(PACKAGE_ROOT, ".cache/dist.sha256");
const ENTRY_POINTS = {
  index: "lib/index.ts",
  codegen: "lib/custom/index.ts",
  promises: "lib/promises/index.ts",
  worker: "lib/promises/worker.ts",
  cli: "lib/cli/main.ts",
  "progress-bar": "lib/cli/progress-bar.ts",
  install: "lib/install/main.ts",
};

function bundleAfresh(): void {
  rmSync(join(PACKAGE_ROOT, "dist"), { recursive: true, force: true });
  buildSync({
    absWorkingDir: PACKAGE_ROOT,
    entryPoints: ENTRY_POINTS,
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    packages: "external",
    charset: "utf8",
    logLevel: "warning",
  });
  runTool("tsc", ["--project", "lib"]);
}

export function bundle(): void {
  const state = (): string =>
    fingerprint("lib/**", "dist/**", "package*.json", "tsconfig.json", "scripts/steps/bundle.ts");
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === state()) return;
  bundleAfresh();
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, state());
}
