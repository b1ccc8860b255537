// Single executables, which can carry no other file.
import { copyFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, expect, it } from "vitest";
import { programFromNpm } from "../../scripts/targets/npm-program.js";
import { emptyFolder, exec, succeed } from "../support/packages.js";
import { application, BOTH_WAYS_OUT, node, printing, writeFiles } from "./application.js";

let folder: string;
beforeAll(() => {
  const files = { "main.mjs": printing(), "wasm.mjs": printing({ entry: "nonzeros/wasm" }) };
  folder = application("executable", ["postject@1.0.0-alpha.6"], files);
});

function withNode(entry: string, out: string) {
  buildSync({ absWorkingDir: folder, entryPoints: [entry], outfile: "bundle.cjs", bundle: true, platform: "node" });
  writeFiles(folder, {
    "sea.json": '{ "main": "bundle.cjs", "output": "sea.blob", "disableExperimentalSEAWarning": true }',
  });
  node(folder, ["--experimental-sea-config", "sea.json"]);
  copyFileSync(process.execPath, out);
  const fuse = ["--sentinel-fuse", "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2"];
  node(folder, ["node_modules/postject/dist/cli.js", out, "NODE_SEA_BLOB", "sea.blob", ...fuse]);
}

function withBun(entry: string, out: string) {
  const bun = programFromNpm("@oven/bun-linux-x64", "1.5.0", "bin/bun");
  succeed(exec(folder, bun, ["build", "--compile", entry, "--outfile", out], { DO_NOT_TRACK: "1" }));
}

it.each([
  ["Node", withNode],
  ["Bun", withBun],
])("%s solves with nonzeros/wasm, and otherwise names both ways out", (name, compile) => {
  const alone = emptyFolder(`executable-${name}`);
  for (const entry of ["main", "wasm"]) compile(`${entry}.mjs`, join(alone, entry));

  // Bun remembers where the package was, and would find it there.
  renameSync(folder, `${folder}-away`);
  const [main, wasm] = ["main", "wasm"].map((file) => exec(alone, join(alone, file), []).output);
  renameSync(`${folder}-away`, folder);
  expect([main, wasm]).toEqual([expect.stringMatching(BOTH_WAYS_OUT), "wasm\n"]);
});
