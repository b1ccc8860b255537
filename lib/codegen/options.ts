import { statSync } from "node:fs";
import { resolve } from "node:path";
import { argumentError, checkFunction, checkOptions, checkString } from "../arguments.js";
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
const TAGS = ["blockStart", "blockEnd", "variableStart", "variableEnd", "commentStart", "commentEnd"] as const;

export function checkText(where: string, value: unknown): string {
  if (typeof value !== "string" || value === "") throw argumentError(where, value, "a string that is not empty");
  return value;
}

/** An object or a module, whose keys are names. A Map or an array would pass for one with no names or the wrong ones. */
export function checkNamed<T>(where: string, value: T, expected = "an object"): T {
  if (/^\[object (Object|Module)\]$/.test(Object.prototype.toString.call(value))) return value;
  throw argumentError(where, value, expected);
}

function checkAction(where: string, action: Action): Action {
  const { match, variants } = checkOptions(where, action, ["match", "variants"]);
  if (variants !== undefined && !Array.isArray(variants) && typeof variants !== "function")
    throw argumentError(`${where}.variants`, variants, "an array or a function");
  return { match: checkText(`${where}.match`, match), variants };
}

/** The options, checked, with absolute folders. */
export function checkGeneratorOptions(given: GeneratorOptions): GeneratorOptions {
  const options = checkOptions(WHERE, given, OPTIONS);
  const { extensions, actions, context = {}, filters = {}, onFile } = options;
  const root = resolve(checkText(`${WHERE}: root`, options.root));
  const outDir = resolve(checkText(`${WHERE}: outDir`, options.outDir));
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
    throw new NonzerosError("ERR_ARGUMENT", `${WHERE}: root ${root} is not a folder`);
  }
  const endings = { ...checkNamed(`${WHERE}: extensions`, extensions, 'an object such as { ".c.njk": ".c" }') };
  for (const [from, to] of Object.entries(endings)) checkString(`${WHERE}: extensions["${from}"]`, to);
  if (!Array.isArray(actions)) throw argumentError(`${WHERE}: actions`, actions, "an array of { match, variants }");
  for (const [name, filter] of Object.entries(checkNamed(`${WHERE}: filters`, filters)))
    checkFunction(`${WHERE}: filters.${name}`, filter);
  const tags = checkOptions(`${WHERE}: tags`, options.tags, TAGS);
  for (const name of TAGS) if (tags[name] !== undefined) checkText(`${WHERE}: tags.${name}`, tags[name]);
  return {
    root,
    outDir,
    extensions: endings,
    actions: Array.from(actions, (action, k) => checkAction(`${WHERE}: actions[${k}]`, action)),
    context: checkNamed(`${WHERE}: context`, context),
    filters,
    tags,
    onFile: onFile === undefined ? undefined : checkFunction(`${WHERE}: onFile`, onFile),
  };
}
