// A copy of only the files that @vercel/nft finds, as Vercel and Netlify deploy.
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { emptyFolder } from "../support/packages.js";
import { application, printed, printing } from "./application.js";

const FILES = {
  "main.mjs": printing(),
  "main.cjs": printing({ style: "require" }),
  "plain.mjs": printing({ inWorker: false }),
  "wasm.mjs": printing({ entry: "nonzeros/wasm" }),
  "kernel.mjs": `import { defineKernel } from "nonzeros/codegen";
    const half = defineKernel({ name: "half", args: { x: "value[1]", y: "out value[1]" }, body: "y[0] = x[0] / 2;", cacheDir: "cache" });
    console.log(half({ x: Float64Array.of(3) }).y[0]);`,
  "trace.cjs": `require("@vercel/nft").nodeFileTrace([process.argv[2]]).then(({ fileList }) => console.log([...fileList].join("\\n")));`,
};

let folder: string;
beforeAll(() => {
  folder = application("traced", ["@vercel/nft@1.11.23"], FILES);
});

function deploy(main: string) {
  const copy = emptyFolder(`traced-${main}`);
  for (const path of printed(folder, ["trace.cjs", main]).split("\n")) cpSync(join(folder, path), join(copy, path));
  return copy;
}

it.each(["main.mjs", "main.cjs", "plain.mjs"])("%s solves on the prebuild and on WebAssembly", (main) => {
  const copy = deploy(main);
  expect(printed(copy, [main])).toBe("prebuilt");
  expect(printed(copy, [main], { NONZEROS_BACKEND: "wasm" })).toBe("wasm");
  for (const unneeded of ["cmake-js", "nunjucks", "nonzeros/native", "nonzeros/docs"])
    expect(existsSync(join(copy, "node_modules", unneeded))).toBe(false);
});

it("nonzeros/wasm takes no binary along", () => {
  const copy = deploy("wasm.mjs");
  expect(printed(copy, ["wasm.mjs"])).toBe("wasm");
  expect(existsSync(join(copy, `node_modules/nonzeros/prebuilds/${process.platform}-${process.arch}`))).toBe(false);
});

it("a custom kernel finds its headers", () => {
  expect(printed(deploy("kernel.mjs"), ["kernel.mjs"])).toBe("1.5");
});
