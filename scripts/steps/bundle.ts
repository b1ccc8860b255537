// Makes dist/. The code is bundled, since Node takes longer to load a hundred small modules than the import may take.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { commonJsPath, toCommonJs, wrapperOf } from "../bundle/commonjs.js";
import { FLAVOURS, optionsFor } from "../bundle/flavours.js";
import { tracingHints } from "../bundle/tracing.js";
import { fingerprint } from "./fingerprint.js";
import { runTool } from "./tools.js";

const STAMP = join(PACKAGE_ROOT, ".cache/dist.sha256");
const ENTRY_POINTS = {
  index: "lib/index.ts",
  codegen: "lib/custom/index.ts",
  promises: "lib/promises/index.ts",
  petsc: "lib/petsc/index.ts",
  worker: "lib/promises/worker.ts",
  cli: "lib/cli/main.ts",
};
/** These share no objects with the library. */
const STANDALONE = { "progress-bar": "lib/cli/progress-bar.ts", install: "lib/install/main.ts" };
/** What users import, and its declarations in dist/types/. */
const DECLARED = { index: "index", codegen: "custom/index", promises: "promises/index", petsc: "petsc/index" };

const HAS_SOURCE_MAPS = Boolean(process.env.NONZEROS_SOURCE_MAPS);
const COMMON = {
  absWorkingDir: PACKAGE_ROOT,
  bundle: true,
  format: "esm",
  packages: "external",
  logLevel: "warning",
  sourcemap: HAS_SOURCE_MAPS && "inline",
} satisfies BuildOptions;

/** Jest's jsdom environment asks for the browser's build, but runs in Node and cannot require an ES module. */
const BROWSER_REQUIRE = `"use strict";
// A bundler sees only the second require.
module.exports = globalThis.process?.getBuiltinModule
  ? Reflect.apply(module.require, module, ["./index.cjs"])
  : require("./browser.js");
`;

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

function write(path: string, text: string): void {
  const file = join(PACKAGE_ROOT, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}

async function bundleForNode(options: BuildOptions): Promise<void> {
  const { outputFiles, metafile } = await build({ ...COMMON, ...options, write: false, metafile: true });
  for (const [path, { entryPoint = "", exports }] of Object.entries(metafile.outputs)) {
    const { text } = outputFiles.find((file) => file.path === join(PACKAGE_ROOT, path)) as { text: string };
    const hashbang = /^#!.*\n/.exec(text)?.[0] ?? "";
    write(
      commonJsPath(path),
      (await toCommonJs(text.replace(hashbang, hashbang && "\n"), HAS_SOURCE_MAPS)) + tracingHints(path),
    );

    const isNamed = Object.values({ ...ENTRY_POINTS, ...STANDALONE }).includes(entryPoint);
    if (isNamed) write(path, hashbang + wrapperOf(path, exports));
  }
}

/** The declarations are CommonJS too, so that `import` and `require` see the same classes. */
function declare(): void {
  runTool("tsc", ["--project", "lib"]);
  write("dist/types/package.json", '{ "type": "commonjs" }\n');
  for (const [name, path] of Object.entries(DECLARED))
    write(`dist/${name}.d.ts`, `export * from "./${posix.join("types", path)}.js";\n`);
}

async function bundleAfresh(): Promise<void> {
  rmSync(join(PACKAGE_ROOT, "dist"), { recursive: true, force: true });
  const forNode = { outdir: "dist", target: "node20.19", platform: "node" } as const;
  await bundleForNode({
    ...forNode,
    entryPoints: ENTRY_POINTS,
    splitting: true,
    ignoreAnnotations: true,
    plugins: [ONE_SHARED_CHUNK],
  });
  await bundleForNode({ ...forNode, entryPoints: STANDALONE });

  for (const flavour of FLAVOURS) {
    if (flavour.platform === "node") await bundleForNode(optionsFor(flavour));
    else await build({ ...COMMON, ...optionsFor(flavour) });
  }
  write("dist/browser.cjs", BROWSER_REQUIRE);
  declare();
}

export async function bundle(): Promise<void> {
  // Taken before bundling, so that a file edited meanwhile counts as changed.
  const inputs = fingerprint("lib/**", "package*.json", "tsconfig.json", "scripts/{bundle/*,steps/bundle.ts}");
  const state = (): string => `${inputs} ${fingerprint("dist/**")}`;
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === state()) return;
  await bundleAfresh();
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, state());
}
