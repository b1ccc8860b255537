import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as library from "nonzeros";
import { expect, it } from "vitest";
import { ROOT, runNode } from "../support/processes.js";
import { isClass, membersOf } from "../support/surface.js";

it("infers the types that inferred.ts states", () => {
  const { stdout, status } = runNode(["node_modules/typescript/bin/tsc", "--project", "test/types"]);
  expect([stdout, status]).toEqual(["", 0]);
});

it("has a doc comment on every exported name and every member of an exported class", () => {
  const folder = join(ROOT, "dist/types");
  const files = (readdirSync(folder, { recursive: true }) as string[]).filter((path) => path.endsWith(".d.ts"));
  const texts = files.map((path) => readFileSync(join(folder, path), "utf8"));
  const index = readFileSync(join(folder, "index.d.ts"), "utf8").replaceAll(/\/\*\*.*?\*\//gs, "");
  const exported = [...index.matchAll(/(\w+),?(?= \}|\s+(?:type )?\w+,? )/g)]
    .map(([, name]) => name)
    .filter((name) => name !== "type" && name !== "as");
  expect(exported).toEqual(expect.arrayContaining(Object.keys(library)));
  const isDocumented = (pattern: string) => texts.some((text) => new RegExp(`\\*/\\s+${pattern}\\b`).test(text));
  const declared = "(export )?(declare )?(abstract )?(class|function|interface|type|const|\\* as) ";
  const names = [...exported, ...Object.keys(library.vec)];
  expect(names.filter((name) => name !== "export" && !isDocumented(declared + name))).toEqual([]);

  const members = Object.values(library).flatMap((value: any) => (isClass(value) ? membersOf(value.prototype) : []));
  expect(members.filter((name) => name !== "name" && !isDocumented(`(get )?${name}`))).toEqual([]);
});
