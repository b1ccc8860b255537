import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, it } from "vitest";
import { runNode, temporaryFolder, writeFile } from "../support/processes.js";

const CLI = join(createRequire(import.meta.url).resolve("nonzeros/package.json"), "../dist/cli.js");
const OPTIONS = { root: "in", outDir: "out", extensions: { ".c.njk": ".c" }, actions: [{ match: "**/*" }] };

function project(config: any = OPTIONS) {
  const folder = temporaryFolder();
  const write = (path: string, text: string) => writeFile(folder, path, text);
  write("nonzeros.config.mjs", `export default ${JSON.stringify(config)};`);
  write("in/a.c.njk", '{% include "part.h" %}');
  write("in/part.h", "one");
  write("in/deep/b.c.njk", "b");
  const run = (...args: string[]) => runNode([CLI, "generate", ...args], { NONZEROS_BACKEND: "none" }, folder);
  return { folder, write, run, json: (...args: string[]) => JSON.parse(run("--json", ...args).stdout) };
}

it("generates, checks and cleans", () => {
  const { folder, write, run, json } = project();
  const output = join(folder, "out/a.c");
  expect(run("--dry-run")).toMatchObject({ status: 0, stdout: expect.stringContaining("write deep/b.c\n2 to write") });
  expect([run("--check").status, existsSync(join(folder, "out"))]).toEqual([1, false]);
  expect(json("deep/**")).toEqual({ written: ["deep/b.c"], unchanged: [], removed: [] });
  expect(run().stdout).toBe("1 written, 1 unchanged, 0 removed\n");

  utimesSync(output, 1, 1);
  expect([json().written, run("--check").status, statSync(output).mtimeMs]).toEqual([[], 0, 1000]);
  expect(json("--force").written).toEqual(["a.c", "deep/b.c"]);

  write("in/part.h", "two");
  expect(run("--check")).toMatchObject({ status: 1, stdout: expect.stringContaining("write a.c") });
  expect([json().written, readFileSync(output, "utf8")]).toEqual([["a.c"], "two"]);

  write("out/deep/mine.c", "");
  expect([json("--clean", "--dry-run").removed, existsSync(output)]).toEqual([["a.c", "deep/b.c"], true]);
  run("--clean");
  expect(readdirSync(join(folder, "out"), { recursive: true })).toEqual(["deep", join("deep", "mine.c")]);
});

it("takes paths from the config's own folder", () => {
  const { folder } = project();
  expect(runNode([CLI, "generate", "--config", join(folder, "nonzeros.config.mjs")]).status).toBe(0);
  expect(readFileSync(join(folder, "out/a.c"), "utf8")).toBe("one");
});

it("runs a list of generators, and none if one has a mistake", () => {
  const { folder, write, run, json } = project([OPTIONS, { ...OPTIONS, root: "more", outDir: "other" }]);
  write("more/c.c.njk", "\n{{ missing }}");
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringMatching(/^nonzeros: c\.c\.njk:2: .*\n$/) });
  expect(existsSync(join(folder, "out"))).toBe(false);
  write("more/c.c.njk", "c");
  expect(json().written).toEqual(["out/a.c", "out/deep/b.c", "other/c.c"]);
});

it("refuses two generators with one outDir", () => {
  const { run } = project([OPTIONS, { ...OPTIONS, outDir: "./out" }]);
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining("a folder of its own") });
});

it("names what is wrong with its config or its flags", () => {
  const { folder, write, run } = project();
  const failure = (message: string) => ({ status: 1, stderr: expect.stringContaining(message) });
  expect([run("--check", "--clean").status, run("--nothing").status]).toEqual([2, 2]);
  write("nonzeros.config.mjs", "export const options = {};");
  expect(run()).toMatchObject(failure("the default export is undefined"));
  write("nonzeros.config.mjs", "export default {");
  expect(run()).toMatchObject(failure("nonzeros.config.mjs: "));
  rmSync(join(folder, "nonzeros.config.mjs"));
  expect(run()).toMatchObject(failure("there is no"));
});
