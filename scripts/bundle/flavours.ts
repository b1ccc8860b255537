// The builds of the main entry point that run on WebAssembly alone. Each is one file, with pako inside it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { BuildOptions, Plugin } from "esbuild";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { binaryPath, EMBEDDED_WASM, WASM } from "../prebuild/targets.js";

interface Flavour {
  readonly outfile: string;
  readonly platform: "browser" | "node";
  /** X.NAME.ts takes the place of X.ts, for the first of these names that has such a file. */
  readonly twins: readonly string[];
  /** The WebAssembly module, from the package's root. It stays apart, as it is built later. */
  readonly module: string;
}

export const FLAVOURS: readonly Flavour[] = [
  { outfile: "dist/browser.js", platform: "browser", twins: ["browser", "embedded"], module: EMBEDDED_WASM },
  {
    outfile: "dist/workerd.js",
    platform: "browser",
    twins: ["workerd", "browser", "embedded"],
    module: binaryPath(WASM),
  },
  { outfile: "dist/wasm.js", platform: "node", twins: ["embedded"], module: EMBEDDED_WASM },
];

function twinsPlugin({ platform, twins, module }: Flavour): Plugin {
  return {
    name: "twins",
    setup({ onResolve }) {
      onResolve({ filter: /^nonzeros:/ }, () => ({ path: `../${module}`, external: true }));
      if (platform === "browser")
        onResolve({ filter: /^node:/ }, ({ path }) => ({ errors: [{ text: `a browser has no ${path}` }] }));

      onResolve({ filter: /^\..*\.js$/ }, ({ resolveDir, path }) => {
        const twin = twins.map((name) => join(resolveDir, path.replace(/\.js$/, `.${name}.ts`))).find(existsSync);
        return twin ? { path: twin } : undefined;
      });
    },
  };
}

/** pako's own licence, and that of zlib, from which it is ported. Minifiers keep a comment that starts with "!". */
function pakoNotice(): string {
  const read = (path: string): string => readFileSync(join(PACKAGE_ROOT, "node_modules/pako", path), "utf8").trim();

  // The package has zlib's notice only in the sources that its source maps quote.
  const sources: string[] = JSON.parse(read("dist/browser/pako.esm.min.mjs.map")).sourcesContent;
  const zlib = /^\/\/ \(C\) \S+ Jean-loup Gailly.*\n(?:\/\/.*\n)+/m.exec(sources.join("\n"))?.[0];
  if (!zlib) throw new Error("pako no longer has zlib's notice where the build looks for it");

  const text = `This file includes pako.\n\n${read("LICENSE")}\n\n${zlib.replace(/^\/\/ ?/gm, "")}`;
  return `/*! ${text.replaceAll("*/", "* /")}\n*/`;
}

export function optionsFor(flavour: Flavour): BuildOptions {
  const { outfile, platform } = flavour;
  return {
    entryPoints: ["lib/index.ts"],
    outfile,
    platform,
    target: platform === "node" ? "node20.19" : "es2022",
    packages: "bundle",
    // The node_modules of a checkout may be a link, whose target must not show in the output.
    preserveSymlinks: true,
    footer: { js: pakoNotice() },
    plugins: [twinsPlugin(flavour)],
  };
}
