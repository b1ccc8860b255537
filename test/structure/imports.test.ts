// The rules of docs/architecture.md for imports within lib/.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";
import { ROOT } from "../support/processes.js";

/** A folder may import from those in the rows above its own. "." is the loose files. */
const LAYERS = [
  ["."],
  ["dtype", "host"],
  ["backend", "codegen"],
  ["vector", "install"],
  ["matrix"],
  ["io", "linalg", "custom"],
  ["graph"],
  ["promises"],
  ["petsc"],
  ["cli"],
  ["index.ts"],
];
/** These run in a browser too, and so reach Node only through host/ and the loaders. */
const PORTABLE = /^(dtype|vector|matrix|io|linalg|graph|backend\/(?!candidates|native))/;

const imports = globSync("**/*.ts", { cwd: join(ROOT, "lib") }).flatMap((file) => {
  const text = readFileSync(join(ROOT, "lib", file), "utf8");
  return Array.from(
    text.matchAll(/^(?:import|export) (type )?[^;]*?from "(.+)";|\bimport\("(.+?)"\)/gm),
    ([, isType, path, dynamic]) => {
      const target = path ?? dynamic;
      return {
        file,
        isType,
        to: target.startsWith(".") ? posix.join(posix.dirname(file), target).replace(/\.js$/, ".ts") : undefined,
        target,
      };
    },
  );
});

const folderOf = (file: string) =>
  file.includes("/") || file === "index.ts" ? file.split("/")[0].replace("..", ".") : ".";
const layerOf = (file: string) => LAYERS.findIndex((folders) => folders.includes(folderOf(file)));
const shown = (list: typeof imports) => list.map(({ file, target }) => `${file} → ${target}`);

it("points every import to a lower layer", () => {
  expect(imports.length).toBeGreaterThan(500);
  const isAllowed = (file: string, to: string) =>
    layerOf(to) >= 0 && (folderOf(to) === folderOf(file) || layerOf(to) < layerOf(file));
  expect(shown(imports.filter(({ file, to }) => to && !isAllowed(file, to)))).toEqual([]);
});

it("keeps Node's modules out of the portable code", () => {
  expect(shown(imports.filter(({ file, target }) => PORTABLE.test(file) && target.startsWith("node:")))).toEqual([]);
});

it("writes the iterative and eigenvalue methods in the words of the vector layer", () => {
  const inMethods = imports.filter(({ file }) => /^linalg\/(iterative|eigen|vec)\//.test(file));
  expect(inMethods.length).toBeGreaterThan(100);
  expect(shown(inMethods.filter(({ to }) => to === "backend/generated/kernels.ts"))).toEqual([]);
});

it("has no cycle of files, types apart", () => {
  let left = imports.filter(({ isType, to }) => to && !isType);
  for (let before = Infinity; left.length < before; ) {
    const [importers, imported] = [new Set(left.map(({ file }) => file)), new Set(left.map(({ to }) => to))];
    before = left.length;
    left = left.filter(({ file, to }) => imported.has(file) && importers.has(to as string));
  }
  expect(shown(left)).toEqual([]);
});
