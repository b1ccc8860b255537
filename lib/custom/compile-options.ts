// The settings of a custom kernel's build, and the compiler arguments that they stand for.
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { argumentError } from "../arguments.js";
import { checkNamed } from "../codegen/options.js";
import type { WebURL } from "../web-types.js";
import { checkIdentifier } from "./parameters.js";

type Path = string | WebURL;

/** How a custom kernel is compiled. Relative paths start from the working directory when it is defined. */
export interface CompileOptions {
  /** Macros. `true` or `null` defines one with no value of its own. A list has `"NAME"` or `"NAME=value"`. */
  readonly defines?: Readonly<Record<string, string | number | boolean | null>> | readonly string[];
  readonly undefines?: readonly string[];
  readonly includeDirs?: readonly Path[];
  /** By name: `"z"` is libz. */
  readonly libraries?: readonly string[];
  /** Searched when linking, and again when loading. */
  readonly libraryDirs?: readonly Path[];
  /** More C files, which are not templates. */
  readonly sources?: readonly Path[];
  /** Object files and static libraries. */
  readonly objects?: readonly Path[];
  /** Other files, such as headers, whose change calls for a new build. */
  readonly depends?: readonly Path[];
  readonly cflags?: readonly string[];
  readonly ldflags?: readonly string[];
  /** One that takes GCC's flags. By default `CC`, and then `cc`. */
  readonly compiler?: string;
}

export const COMPILE_OPTIONS = [
  "defines",
  "undefines",
  "includeDirs",
  "libraries",
  "libraryDirs",
  "sources",
  "objects",
  "depends",
  "cflags",
  "ldflags",
  "compiler",
] as const;

export interface Recipe {
  readonly compiler?: string;
  /** The arguments before the kernel's own C file, and those after it. */
  readonly before: readonly string[];
  readonly after: readonly string[];
  /** The files whose contents go into the cache's key. */
  readonly inputs: readonly string[];
}

function checkWord(where: string, word: unknown): string {
  if (typeof word === "string" && /^[^\0\r\n]+$/.test(word)) return word;
  throw argumentError(where, word, "a string of one line");
}

export function checkPath(where: string, path: unknown): string {
  return resolve(checkWord(where, path instanceof URL && path.protocol === "file:" ? fileURLToPath(path) : path));
}

function defineFlags(defines: unknown = {}): string[] {
  const where = "defineKernel: defines";
  const pairs = Array.isArray(defines)
    ? Array.from(defines, (text) => checkWord(where, text).split(/=(.*)/))
    : Object.entries(checkNamed(where, defines as object, "an object or an array"));
  return pairs.map(([name, value]) => {
    // A macro may have parameters.
    checkIdentifier(`${where}: a name`, name.replace(/\([\w,. ]*\)$/, ""));
    if (value === true || value === null || value === undefined) return `-D${name}`;
    const text = typeof value === "number" || value === false ? String(Number(value)) : value;
    return `-D${name}=${text === "" ? "" : checkWord(`${where}.${name}`, text)}`;
  });
}

export function recipeOf(options: CompileOptions): Recipe {
  function list(name: keyof CompileOptions, check: (where: string, item: unknown) => string): string[] {
    const items = options[name] ?? [];
    if (!Array.isArray(items)) throw argumentError(`defineKernel: ${name}`, items, "an array");
    return Array.from(items, (item, k) => check(`defineKernel: ${name}[${k}]`, item));
  }
  const linked = [...list("sources", checkPath), ...list("objects", checkPath)];
  const runPath = (folder: string): string[] =>
    process.platform === "win32" ? [] : ["-Xlinker", "-rpath", "-Xlinker", folder];
  return {
    compiler: options.compiler === undefined ? undefined : checkWord("defineKernel: compiler", options.compiler),
    before: [
      ...defineFlags(options.defines),
      ...list("undefines", checkIdentifier).map((name) => `-U${name}`),
      ...list("includeDirs", checkPath).map((folder) => `-I${folder}`),
      ...list("cflags", checkWord),
    ],
    after: [
      ...linked,
      ...list("libraryDirs", checkPath).flatMap((folder) => [`-L${folder}`, ...runPath(folder)]),
      ...list("libraries", checkWord).map((name) => `-l${name}`),
      ...list("ldflags", checkWord),
    ],
    inputs: [...linked, ...list("depends", checkPath)],
  };
}
