// surface.txt lists every public name. A line may be added on purpose, with `vitest --update`, but none may ever go.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as main from "nonzeros";
import * as codegen from "nonzeros/codegen";
import * as petsc from "nonzeros/petsc";
import * as promises from "nonzeros/promises";
import { expect, it } from "vitest";
import { ROOT, runNode } from "../support/processes.js";
import { isClass, membersOf } from "../support/surface.js";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

function namesOf(entry: string, exports: object, source: string) {
  const values = Object.entries(exports).flatMap(([name, value]) => [
    name,
    ...(isClass(value) ? membersOf(value.prototype).map((member) => `${name}#${member}`) : []),
    ...(typeof value === "object" ? Object.keys(value).map((member) => `${name}.${member}`) : []),
  ]);
  const text = read(source).replace(/^export \* from "(.*)\.js";/gm, (_, path) =>
    read(join(source, "..", `${path}.ts`)),
  );
  const types = [
    ...Array.from(text.matchAll(/^export type \{([^}]*)\}/gm), ([, list]) => list.match(/\w+/g) ?? []).flat(),
    ...Array.from(
      text.replace(/^import [^;]*;/gm, "").matchAll(/(?:[{,]\s+type|^export type|^export interface) (\w+)/gm),
      ([, name]) => name,
    ),
  ];
  return [...values, ...types.map((name) => `type ${name}`)].map((name) => `${entry} ${name}`).sort();
}

function commandLines() {
  const help = (...args: string[]) => runNode(["dist/cli.js", ...args, "--help"]).stdout;
  const commands = Array.from(
    help()
      .split("Commands:")[1]
      .matchAll(/^ {2}(\w+)/gm),
    ([, name]) => name,
  ).filter((name) => name !== "help");
  return commands.flatMap((name) =>
    Array.from(help(name).matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm), ([, flag]) => `command ${name} ${flag}`),
  );
}

it("exports just the names that it has promised", async () => {
  const lines = [
    ...Object.keys(JSON.parse(read("package.json")).exports).map((path) => `exports ${path}`),
    ...namesOf("nonzeros", main, "lib/index.ts"),
    ...namesOf("nonzeros/promises", promises, "lib/promises/index.ts"),
    ...namesOf("nonzeros/codegen", codegen, "lib/custom/index.ts"),
    ...namesOf("nonzeros/petsc", petsc, "lib/petsc/index.ts"),
    ...commandLines(),
  ];
  const promised = read("test/structure/surface.txt").trimEnd().split("\n");
  expect(
    promised.filter((line) => !lines.includes(line)),
    "removed",
  ).toEqual([]);
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("surface.txt");
});
