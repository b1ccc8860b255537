// Nunjucks, set up for C: nothing is escaped, and a mistake is an error with a file and a line.
import { readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import nunjucks from "nunjucks";
import { checkDType, DTYPE_TABLE, realType } from "../dtype/table.js";
import { messageOf, NonzerosError } from "../errors.js";
import type { Context, Filter, GeneratorOptions } from "./options.js";

export type Renderer = (template: string, context: Context) => string;

const TYPE_FILTERS: Record<string, Filter> = {
  ctype: (name: unknown) => DTYPE_TABLE[checkDType("ctype: the type", name)].ctype,
  realType: (name: unknown) => realType(checkDType("realType: the type", name)),
  kind: (name: unknown) => DTYPE_TABLE[checkDType("kind: the type", name)].kind,
};
const FILTERS_FOR_UNDEFINED = new Set(["default", "d"]);

class StrictEnvironment extends nunjucks.Environment {
  // Nunjucks' own check sees `{{ x }}`, but not `{{ x | f }}`.
  override getFilter(name: string): (...values: unknown[]) => unknown {
    const filter = super.getFilter(name);
    if (FILTERS_FOR_UNDEFINED.has(name)) return filter;
    return function (this: unknown, ...values: unknown[]): unknown {
      if (values[0] === undefined) throw new Error(`the filter ${name} was given an undefined value`);
      return filter.apply(this, values);
    };
  }

  // Left to compile on use, an included template reports its syntax error on a later tick, past any `catch`.
  override getTemplate(name: string, eager?: unknown, ...rest: unknown[]): nunjucks.Template {
    const given = typeof eager === "function" ? [name, true, eager] : [name, true, ...rest];
    return Reflect.apply(super.getTemplate, this, given);
  }
}

function createLoader(root: string): nunjucks.ILoader {
  const loader = {
    isRelative: (name: string): boolean => /^\.\.?\//.test(name),
    resolve: (from: string, to: string): string => posix.join(posix.dirname(from), to),
    getSource(name: string): nunjucks.LoaderSource | null {
      const path = posix.normalize(name);
      const file = join(root, path);
      if (path.startsWith("../") || !statSync(file, { throwIfNoEntry: false })?.isFile()) return null;
      return { src: readFileSync(file, "utf8").replace(/^\uFEFF/, ""), path, noCache: false };
    },
  };
  return loader as nunjucks.ILoader;
}

/** Nunjucks wraps a message in one "(file) [Line l, Column c]" per level of inclusion; the innermost is at fault. */
function templateError(template: string, thrown: unknown): NonzerosError {
  let reason = messageOf(thrown);
  let file = template;
  let line: number | undefined;
  const wrapper = /^\s*(?:Template render error: )?\((.*?)\)(?: \[Line (\d+)(?:, Column \d+)?\])?\n\s*/;
  for (let found = wrapper.exec(reason); found; found = wrapper.exec(reason)) {
    file = found[1] === "unknown path" ? file : found[1];
    line = found[2] === undefined ? undefined : Number(found[2]);
    reason = reason.slice(found[0].length);
  }
  // The line that comes with an exception from our own functions is that of some earlier call.
  const fromFunction = /^\w*Error: /.exec(reason);
  if (fromFunction) [line, reason] = [undefined, reason.slice(fromFunction[0].length)];
  const place = line === undefined ? file : `${file}:${line}`;
  return new NonzerosError("ERR_TEMPLATE", `${place}: ${reason}`, { file, line });
}

/** A renderer reads each template once, so make a new one to see edits. */
export function createRenderer({ root, context: shared, filters, tags }: GeneratorOptions): Renderer {
  const environment = new StrictEnvironment(createLoader(root), { autoescape: false, throwOnUndefined: true, tags });
  for (const [name, filter] of Object.entries({ ...TYPE_FILTERS, ...filters })) {
    environment.addFilter(name, filter as (...values: unknown[]) => unknown);
  }
  environment.addGlobal("fail", (reason: unknown): never => {
    throw new Error(String(reason));
  });
  return (template, context) => {
    try {
      return environment.render(template, { ...shared, ...context });
    } catch (thrown) {
      throw templateError(template, thrown);
    }
  };
}
