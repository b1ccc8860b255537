// Reads a pkg-config file, as pc(5) describes it. Many who have PETSc have no pkg-config program.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";

export interface Package {
  /** A variable such as `prefix`, or a field such as `Version`; empty if there is none. */
  text(name: string): string;
  /** A field such as `Cflags`, as a list of arguments. */
  words(name: string): string[];
}

export function readPackage(file: string): Package {
  const entries = new Map([["pcfiledir", dirname(file)]]);
  const expand = (text: string): string => text.replace(/\$\{(\w+)\}/g, (_, name: string) => entries.get(name) ?? "");

  const unexpanded = new Map<string, string>();
  for (const [, name, value] of readFileSync(file, "utf8").matchAll(/^([\w.]+)[ \t]*[=:](.*)$/gm)) {
    unexpanded.set(name, value.trim());
    entries.set(name, expand(value.trim()));
  }

  // Words are split before variables are expanded, since PETSc does not quote a prefix that has spaces.
  const words = (name: string): string[] =>
    (unexpanded.get(name)?.match(/(?:\\.|"[^"]*"|[^\s\\"])+/g) ?? []).map((word) =>
      expand(word.replace(/\\(.)|"/g, "$1")),
    );
  return { text: (name) => entries.get(name) ?? "", words };
}
