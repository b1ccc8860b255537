import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as library from "nonzeros";
import { expect, it } from "vitest";
import { ROOT, runNode } from "../support/processes.js";
import { isClass, membersOf } from "../support/surface.js";

/** One call in the argument of another can cost a million, if the checker infers through the members of a class. */
const MOST_INSTANTIATIONS = 1_500_000;

function declarationFiles(isWanted = (_path: string) => true) {
  const folder = join(ROOT, "dist/types");
  const files = (readdirSync(folder, { recursive: true }) as string[]).filter((path) => path.endsWith(".d.ts"));
  return files.filter(isWanted).map((path) => readFileSync(join(folder, path), "utf8"));
}

const withoutComments = (text: string) => text.replaceAll(/\/\*\*.*?\*\//gs, "");

function exportsOf(entry: string): string[] {
  const text = withoutComments(readFileSync(join(ROOT, "dist/types", entry), "utf8"));
  const lists = [...text.matchAll(/^export (?:type )?\{(.*?)\}|^export (?:\* as|type|declare \w+) (\w+)/gms)];
  const wholeModules = [...text.matchAll(/^export \* from "(.*)\.js"/gm)];
  return [
    ...lists.flatMap(([, list, name]) => name ?? list.match(/\w+(?=\s*(,|$))/g) ?? []),
    ...wholeModules.flatMap(([, path]) => exportsOf(join(dirname(entry), `${path}.d.ts`))),
  ];
}

it("infers what inferred.ts states, and checks programs.ts in few steps", () => {
  const tsc = ["node_modules/typescript/bin/tsc", "--project", "test/types"];
  const { stdout, status } = runNode([...tsc, "--extendedDiagnostics", "--singleThreaded"]);
  expect([stdout.match(/.*error.*/g), status]).toEqual([null, 0]);
  expect(Number(/Instantiations: +(\d+)/.exec(stdout)?.[1])).toBeLessThan(MOST_INSTANTIATIONS);
});

it("exports every type that a public signature names", () => {
  // The inner functions there have the names of public ones.
  const isOuter = (path: string) => !/algebra|binary-float|generated/.test(path);
  const declarations = declarationFiles(isOuter).flatMap((text) =>
    withoutComments(text).split(/^(?=export|declare|type|interface|import)/m),
  );
  const parsed = declarations.flatMap((text) => {
    const [, kind, name] =
      /^(?:export )?(?:declare )?(?:abstract )?(class|function|interface|type|const|let) (\w+)/.exec(text) ?? [];
    return kind ? [{ kind, name, text }] : [];
  });
  const types = new Set(parsed.filter(({ kind }) => /class|interface|type/.test(kind)).map(({ name }) => name));
  const exported = new Set([
    ...exportsOf("index.d.ts"),
    ...exportsOf("promises/index.d.ts"),
    ...Object.keys(library.vec),
  ]);

  // What an alias is computed from is no signature, and a base class's signatures are its heirs'.
  const isPublic = new Set(exported);
  const missing = new Set<string>();
  for (const name of isPublic) {
    for (const { kind, text } of parsed.filter((each) => each.name === name && each.kind !== "type")) {
      if (kind === "function" && /\b(Store|Csr|Operand)\b/.test(text)) continue;
      const base = kind === "class" ? /^[^{]*?(?:>|class \w+) extends (\w+)/.exec(text)?.[1] : undefined;
      if (base) isPublic.add(base);
      for (const word of text.match(/\b[A-Z]\w+/g) ?? []) if (types.has(word) && !isPublic.has(word)) missing.add(word);
    }
  }
  expect([...missing].sort()).toEqual([]);
});

it("has a doc comment on every exported name and every member of an exported class", () => {
  const texts = declarationFiles();
  const exported = exportsOf("index.d.ts");
  expect(exported).toEqual(expect.arrayContaining(Object.keys(library)));
  const isDocumented = (pattern: string) => texts.some((text) => new RegExp(`\\*/\\s+${pattern}\\b`).test(text));
  const declared = "(export )?(declare )?(abstract )?(class|function|interface|type|const|\\* as) ";
  const names = [...exported, ...Object.keys(library.vec)];
  expect(names.filter((name) => !isDocumented(declared + name))).toEqual([]);

  const members = Object.values(library).flatMap((value: any) => (isClass(value) ? membersOf(value.prototype) : []));
  expect(members.filter((name) => name !== "name" && !isDocumented(`(get )?${name}`))).toEqual([]);
});
