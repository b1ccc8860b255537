// Turns esbuild's ES modules into CommonJS, with a thin ES module over each entry point.
//
// Jest can require only CommonJS, and `import` and `require` must share one copy of each class. So the code is CommonJS.
// It is bundled as ES modules first, since esbuild shares chunks between entry points only for those.
import { basename } from "node:path";
import { transform } from "esbuild";

/** `typeof` is safe where a bundler has inlined the file into an ES module, which has no `__dirname`. */
const PRELUDE = 'const moduleFolder = typeof __dirname === "string" ? __dirname : undefined;';

export function commonJsPath(path: string): string {
  return path.replace(/\.js$/, ".cjs");
}

/** `code` may end with an inline source map, which is then carried on. */
export async function toCommonJs(code: string, hasSourceMap: boolean): Promise<string> {
  const converted = await transform(code, {
    format: "cjs",
    platform: "node",
    target: "node20.19",
    define: { "import.meta.dirname": "moduleFolder" },
    banner: `"use strict";${code.includes("import.meta.dirname") ? ` ${PRELUDE}` : ""}`,
    sourcemap: hasSourceMap && "inline",
    logLevel: "warning",
  });

  return (
    converted.code
      .replace(/\b(require|import)\("(\.\.?\/[^"]+)\.js"\)/g, '$1("$2.cjs")')
      // Inlined into an ES module, `require` of Node's modules throws; and Turbopack would try to bundle our workers.
      .replace(/\brequire\("(node:[^"]+)"\)/g, 'process.getBuiltinModule("$1")')
  );
}

export function wrapperOf(path: string, names: readonly string[]): string {
  const from = `"./${commonJsPath(basename(path))}"`;
  return names.length > 0 ? `export { ${names.join(", ")} } from ${from};\n` : `import ${from};\n`;
}
