// Which outputs the templates and actions call for.
import { readdirSync, statSync } from "node:fs";
import { isAbsolute, join, posix, relative, sep } from "node:path";
import picomatch from "picomatch";
import { argumentError } from "../arguments.js";
import { NonzerosError } from "../errors.js";
import { type Context, checkNamed, type GeneratorOptions, type Variant } from "./options.js";

export interface PlannedOutput {
  readonly path: string;
  readonly template: string;
  readonly context: Context;
}

export function matcher(glob: string): (path: string) => boolean {
  const matches = picomatch(glob, { dot: true });
  return (path) => matches(path);
}

export function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return path !== "" && path.split(sep)[0] !== ".." && !isAbsolute(path);
}

function* filesUnder(root: string, skipped: string, folder = ""): Generator<string> {
  for (const name of readdirSync(join(root, folder))) {
    const path = posix.join(folder, name);
    const stats = statSync(join(root, path), { throwIfNoEntry: false });
    if (stats?.isFile()) yield path;
    else if (stats?.isDirectory() && join(root, path) !== skipped) yield* filesUnder(root, skipped, path);
  }
}

function variantsOf(template: string, { actions }: GeneratorOptions): Iterable<Variant> {
  const action = actions.find(({ match }) => matcher(match)(template));
  if (!action) throw new NonzerosError("ERR_ARGUMENT", `generate: no action matches the template ${template}`);
  const { variants = [{ suffix: "", context: {} }] } = action;
  const made = typeof variants === "function" ? variants() : variants;
  if (typeof made?.[Symbol.iterator] === "function") return made;
  throw argumentError(`generate: what variants() gave for ${template}`, made, "an array or another iterable");
}

/** Every output, sorted by path. */
export function planOutputs(options: GeneratorOptions): PlannedOutput[] {
  const { root, outDir, extensions } = options;
  const endings = Object.keys(extensions).sort((a, b) => b.length - a.length);
  const endingOf = (path: string): string | undefined => endings.find((ending) => path.endsWith(ending));
  const templates = [...filesUnder(root, outDir)].filter((path) => endingOf(path) !== undefined);
  const templateFiles = new Set(templates.map((template) => join(root, template)));
  const outputs = new Map<string, PlannedOutput>();
  for (const template of templates) {
    const ending = endingOf(template) as string;
    for (const variant of variantsOf(template, options)) {
      const { suffix = "", context = {} } = checkNamed(`generate: a variant of ${template}`, variant);
      if (typeof suffix !== "string") throw argumentError(`generate: a suffix of ${template}`, suffix, "a string");
      checkNamed(`generate: a context of ${template}`, context);
      const path = posix.normalize(template.slice(0, template.length - ending.length) + suffix + extensions[ending]);
      const refuse = (why: string): never => {
        throw new NonzerosError("ERR_ARGUMENT", `generate: the output ${path} of ${template} ${why}`);
      };
      if (!isInside(outDir, join(outDir, path))) refuse("is outside outDir");
      if (templateFiles.has(join(outDir, path))) refuse("would overwrite a template");
      if (outputs.has(path)) refuse(`is also made from ${outputs.get(path)?.template}`);
      outputs.set(path, { path, template, context });
    }
  }
  return [...outputs.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}
