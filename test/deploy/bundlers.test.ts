// esbuild and webpack, with the package external and inlined.
import { cpSync, renameSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { emptyFolder } from "../support/packages.js";
import { application, BOTH_WAYS_OUT, node, printed, printing, writeFiles } from "./application.js";

const FILES = {
  "main.mjs": printing(),
  "wasm.mjs": `${printing({ entry: "nonzeros/wasm" })}
    nz.writeMatrix("a.mtx.gz", system());
    check(nz.solve(nz.readMatrix("a.mtx.gz"), b));`,
  "page.cjs": printing({ style: "require", inWorker: false }),
  "webpack.cjs": `require("webpack")({ mode: "production", optimization: { minimize: false }, ...JSON.parse(process.argv[2]) }, (error, stats) => {
    if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString());
  });`,
};

let folder: string;
beforeAll(() => {
  folder = application("bundled", ["webpack@5.114.1"], FILES);
});

interface Job {
  entry: string;
  out: string;
  isExternal?: boolean;
}

function withEsbuild(format: "esm" | "cjs", { entry, out, isExternal }: Job) {
  const external = isExternal ? ["nonzeros"] : [];
  const options = { absWorkingDir: folder, entryPoints: [entry], outfile: join("out", out), format, external };
  expect(buildSync({ ...options, bundle: true, platform: "node", logLevel: "silent" }).warnings).toEqual([]);
}

function withWebpack({ entry, out, isExternal }: Job, target = "node") {
  const externals = isExternal ? ["nonzeros", "nonzeros/promises"] : [];
  const output = { path: join(folder, "out"), filename: out };
  const config = { entry: `./${entry}`, target, output, externals, externalsType: "node-commonjs", performance: false };
  node(folder, ["webpack.cjs", JSON.stringify(config)]);
}

describe.each([
  ["esbuild-esm", "mjs", (job: Job) => withEsbuild("esm", job)],
  ["esbuild-cjs", "cjs", (job: Job) => withEsbuild("cjs", job)],
  ["webpack", "cjs", (job: Job) => withWebpack(job)],
])("%s", (name, ending, bundle) => {
  /** Bundles into out/ of a folder that has nothing else. */
  function moved(entry: string) {
    const out = `${name}-${entry}.${ending}`;
    bundle({ entry, out });
    const alone = emptyFolder(out);
    writeFiles(alone, { [`out/${out}`]: "" });
    renameSync(join(folder, "out", out), join(alone, "out", out));
    return { alone, main: `out/${out}` };
  }

  it("uses the prebuild when nonzeros is external", () => {
    const out = `${name}.${ending}`;
    bundle({ entry: "main.mjs", out, isExternal: true });
    expect(printed(folder, [`out/${out}`])).toBe("prebuilt");
  });

  it("names both ways out when it is inlined, and takes no binary from the current folder", () => {
    const { alone, main } = moved("main.mjs");
    cpSync(join(folder, "node_modules/nonzeros/prebuilds"), join(alone, "prebuilds"), { recursive: true });
    expect(printed(alone, [main])).toMatch(BOTH_WAYS_OUT);
  });

  it("solves and writes files from one file with nonzeros/wasm, whatever NONZEROS_BACKEND says", () => {
    const { alone, main } = moved("wasm.mjs");
    expect(node(alone, [main], { NONZEROS_BACKEND: "prebuilt" }).output).toBe("wasm\n");
  });
});

describe("a page that requires the package gets the browser's build", () => {
  // A context with no `process` stands for the page.
  const run = (path: string) =>
    printed(folder, [
      "--eval",
      `require("vm").runInNewContext(require("fs").readFileSync("${path}", "utf8"), { console, atob, TextDecoder, TextEncoder })`,
    ]);

  it.each([undefined, ["custom"]])("from esbuild with the conditions %j", (conditions) => {
    const outfile = "out/page.js";
    buildSync({
      absWorkingDir: folder,
      entryPoints: ["page.cjs"],
      outfile,
      bundle: true,
      conditions,
      logLevel: "error",
    });
    expect(run(outfile)).toBe("wasm");
  });

  it("from webpack", () => {
    withWebpack({ entry: "page.cjs", out: "page-webpack.js" }, "web");
    expect(run("out/page-webpack.js")).toBe("wasm");
  });
});
