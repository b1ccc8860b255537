import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { info } from "nonzeros";
import { describe, expect, it } from "vitest";
import { ROOT, runNode, temporaryFolder } from "../support/processes.js";

const PROGRAM = `import { fromDense, info } from "nonzeros";
  import { solve } from "nonzeros/promises";
  async function main() {
    console.log(String((await solve(fromDense([[2]]), [6]))[0]), info().backend);
  }
  main().catch((error) => console.log(error.code, error.message));`;

describe.each([
  ["esm", "mjs"],
  ["cjs", "cjs"],
] as const)("esbuild's %s output", (format, ending) => {
  function runBundled(external: string[]) {
    const folder = temporaryFolder();
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/nonzeros"), "junction");
    const outfile = join(folder, `out/main.${ending}`);
    const stdin = { contents: PROGRAM, resolveDir: folder };
    buildSync({ stdin, outfile, format, external, bundle: true, platform: "node", logLevel: "error" });
    return runNode([outfile], {}, folder).stdout;
  }

  it("uses the installed back end when nonzeros is external", () => {
    expect(runBundled(["nonzeros"])).toBe(`3 ${info().backend}\n`);
  });

  it("says what to do when it is inlined", () => {
    expect(runBundled([])).toMatch(/^ERR_BACKEND .*mark "nonzeros" as external.*import "nonzeros\/wasm"/s);
  });
});
