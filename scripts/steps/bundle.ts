// Makes dist/. The code is bundled, since Node takes longer to load a hundred small modules than the import may take.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { EMBEDDED_WASM } from "../prebuild/targets.js";
import { fingerprint } from "./fingerprint.js";
import { runTool } from "./tools.js";

const STAMP = join(PACKAGE_ROOT, ".cache/dist.sha256");
const ENTRY_POINTS = {
  index: "lib/index.ts",
  codegen: "lib/custom/index.ts",
  promises: "lib/promises/index.ts",
  worker: "lib/promises/worker.ts",
  cli: "lib/cli/main.ts",
};
/** These share no objects with the library. */
const STANDALONE = { "progress-bar": "lib/cli/progress-bar.ts", install: "lib/install/main.ts" };

const COMMON: BuildOptions = {
  absWorkingDir: PACKAGE_ROOT,
  bundle: true,
  format: "esm",
  packages: "external",
  logLevel: "warning",
  sourcemap: Boolean(process.env.NONZEROS_SOURCE_MAPS),
};

/** In a browser, X.browser.ts takes the place of X.ts. The embedded module stays apart, as it is built later. */
const FOR_BROWSERS: Plugin = {
  name: "browser files",
  setup({ onResolve }) {
    onResolve({ filter: /^nonzeros:embedded$/ }, () => ({ path: `../${EMBEDDED_WASM}`, external: true }));
    onResolve({ filter: /^node:/ }, ({ path }) => ({ errors: [{ text: `a browser has no ${path}` }] }));
    onResolve({ filter: /^\..*\.js$/ }, ({ resolveDir, path }) => {
      const twin = join(resolveDir, path.replace(/\.js$/, ".browser.ts"));
      return existsSync(twin) ? { path: twin } : undefined;
    });
  },
};

/** Chunks are cut by which entry points reach a file, and each costs the import a millisecond. This leaves one. */
const ONE_SHARED_CHUNK: Plugin = {
  name: "one shared chunk",
  setup({ onLoad, onResolve }) {
    onResolve({ filter: /^nonzeros:whole$/ }, () => ({
      path: join(PACKAGE_ROOT, ENTRY_POINTS.index),
      sideEffects: true,
    }));
    const others = Object.values(ENTRY_POINTS)
      .slice(1)
      .map((path) => join(PACKAGE_ROOT, path));
    onLoad({ filter: /\.ts$/ }, ({ path }) =>
      others.includes(path)
        ? { contents: `${readFileSync(path, "utf8")}import "nonzeros:whole";`, loader: "ts" }
        : undefined,
    );
  },
};

async function bundleAfresh(): Promise<void> {
  rmSync(join(PACKAGE_ROOT, "dist"), { recursive: true, force: true });
  const forNode = { ...COMMON, outdir: "dist", target: "node20.19", platform: "node" } as const;
  const forBrowsers = { entryPoints: [ENTRY_POINTS.index], outfile: "dist/browser.js", target: "es2022" };
  await build({
    ...forNode,
    entryPoints: ENTRY_POINTS,
    splitting: true,
    ignoreAnnotations: true,
    plugins: [ONE_SHARED_CHUNK],
  });
  await build({ ...forNode, entryPoints: STANDALONE });
  await build({ ...COMMON, ...forBrowsers, platform: "browser", plugins: [FOR_BROWSERS] });
  runTool("tsc", ["--project", "lib"]);
}

export async function bundle(): Promise<void> {
  // Taken before bundling, so that a file edited meanwhile counts as changed.
  const inputs = fingerprint("lib/**", "package*.json", "tsconfig.json", "scripts/steps/bundle.ts");
  const state = (): string => `${inputs} ${fingerprint("dist/**")}`;
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === state()) return;
  await bundleAfresh();
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, state());
}
