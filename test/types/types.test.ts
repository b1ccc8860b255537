import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as library from "nonzeros";
import { expect, it } from "vitest";
import { ROOT, runNode } from "../support/processes.js";

it("infers the types that inferred.ts states", () => {
  const { stdout, status } = runNode(["node_modules/typescript/bin/tsc", "--project", "test/types"]);
  expect([stdout, status]).toEqual(["", 0]);
});

it("has a doc comment on every exported name and every member of an exported class", () => {
  const folder = join(ROOT, "dist/types");
  const files = (readdirSync(folder, { recursive: true }) as string[]).filter((path) => path.endsWith(".d.ts"));
  const texts = files.map((path) => readFileSync(join(folder, path), "utf8"));
  const index = readFileSync(join(folder, "index.d.ts"), "utf8");
  const exported = [...index.matchAll(/(\w+),?(?= \}|\s+(?:type )?\w+,? )/g)]
    .map(([, name]) => name)
    .filter((name) => name !== "type");
  expect(exported).toEqual(expect.arrayContaining(Object.keys(library)));
  const isDocumented = (pattern: string) => texts.some((text) => new RegExp(`\\*/\\s+${pattern}\\b`).test(text));
  const declared = "(export )?(declare )?(abstract )?(class|function|interface|type|const) ";
  expect(exported.filter((name) => name !== "export" && !isDocumented(declared + name))).toEqual([]);

  const members = new Set<string>();
  for (const value of Object.values(library) as any[]) {
    for (
      let prototype = value.prototype;
      prototype && prototype !== Error.prototype && prototype !== Object.prototype;
      prototype = Object.getPrototypeOf(prototype)
    ) {
      for (const name of Object.getOwnPropertyNames(prototype)) members.add(name);
    }
  }
  expect(
    [...members].filter((name) => !["constructor", "name"].includes(name) && !isDocumented(`(get )?${name}`)),
  ).toEqual([]);
});
