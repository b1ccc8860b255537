import { statSync } from "node:fs";
import { resolve } from "node:path";
import { argumentError, checkFunction, checkOptions } from "../arguments.js";
import { NonzerosError } from "../errors.js";

/** Values that a template can read, by name. */
export type Context = Readonly<Record<string, unknown>>;

/** One output of a template. */
export interface Variant {
  /** Goes between the template's stem and the output's ending. */
  readonly suffix: string;
  /** Overrides the generator's `context`. */
  readonly context: Context;
}

/** What to make from the templates that a glob matches. */
export interface Action {
  /** A glob under `root`. The first action that fits a template is used. */
  readonly match: string;
  /** By default there is one, with no suffix. With none, the templates can only be included. */
  readonly variants?: readonly Variant[] | (() => Iterable<Variant>);
}

/** A template filter: `{{ value | name(more) }}` calls it with `value` and `more`. */
export type Filter = (...values: never[]) => unknown;

/** Nunjucks' delimiters. */
export interface Tags {
  readonly blockStart?: string;
  readonly blockEnd?: string;
  readonly variableStart?: string;
  readonly variableEnd?: string;
  readonly commentStart?: string;
  readonly commentEnd?: string;
}

/** What happened to one output. */
export interface FileEvent {
  readonly path: string;
  readonly template: string;
  readonly status: "written" | "unchanged" | "removed";
}

/** The settings of `createGenerator`. */
export interface GeneratorOptions {
  /** The folder of templates. */
  readonly root: string;
  /** Outputs go here, in the same folders as their templates. */
  readonly outDir: string;
  /** Template ending → output ending; the longest wins. Other files can only be included. */
  readonly extensions: Readonly<Record<string, string>>;
  readonly actions: readonly Action[];
  /** Values for every template. */
  readonly context?: Context;
  readonly filters?: Readonly<Record<string, Filter>>;
  readonly tags?: Tags;
  /** Called for each output that `generate` or `clean` deals with. */
  readonly onFile?: (event: FileEvent) => void;
}

const WHERE = "createGenerator";
const OPTIONS = ["root", "outDir", "extensions", "actions", "context", "filters", "tags", "onFile"] as const;

export function checkText(where: string, value: unknown): string {
  if (typeof value !== "string" || value === "") throw argumentError(where, value, "a string that is not empty");
  return value;
}

/** The options, checked, with absolute folders. */
export function checkGeneratorOptions(given: GeneratorOptions): GeneratorOptions {
  const options = checkOptions(WHERE, given, OPTIONS);
  const { extensions, actions, filters = {}, onFile } = options;
  const root = resolve(checkText(`${WHERE}: root`, options.root));
  const outDir = resolve(checkText(`${WHERE}: outDir`, options.outDir));
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
    throw new NonzerosError("ERR_ARGUMENT", `${WHERE}: root ${root} is not a folder`);
  }
  if (typeof extensions !== "object" || !extensions || Object.values(extensions).some((to) => typeof to !== "string")) {
    throw argumentError(`${WHERE}: extensions`, extensions, 'an object such as { ".c.njk": ".c" }');
  }
  if (!Array.isArray(actions)) throw argumentError(`${WHERE}: actions`, actions, "an array of { match, variants }");
  for (const [k, action] of (actions as readonly Action[]).entries()) {
    const { match, variants = [] } = checkOptions(`${WHERE}: actions[${k}]`, action, ["match", "variants"]);
    checkText(`${WHERE}: actions[${k}].match`, match);
    if (!Array.isArray(variants) && typeof variants !== "function") {
      throw argumentError(`${WHERE}: actions[${k}].variants`, variants, "an array or a function");
    }
  }
  for (const [name, filter] of Object.entries(filters)) checkFunction(`${WHERE}: filters.${name}`, filter);
  if (onFile !== undefined) checkFunction(`${WHERE}: onFile`, onFile);
  return { ...options, root, outDir, extensions, actions };
}
