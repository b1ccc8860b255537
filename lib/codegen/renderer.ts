// Nunjucks, set up for C: nothing is escaped, and a mistake is an error with a file and a line.
import { readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import nunjucks from "nunjucks";
import { checkDType, DTYPE_TABLE, realType } from "../dtype/table.js";
import { messageOf, NonzerosError } from "../errors.js";
import type { Context, Filter, GeneratorOptions, Tags } from "./options.js";

export type Renderer = (template: string, context: Context) => string;

const TYPE_FILTERS: Record<string, Filter> = {
  ctype: (name: unknown) => DTYPE_TABLE[checkDType("ctype: the type", name)].ctype,
  realType: (name: unknown) => realType(checkDType("realType: the type", name)),
  kind: (name: unknown) => DTYPE_TABLE[checkDType("kind: the type", name)].kind,
};
const FAILURE = /\bfail\s*\(/;
const NOTHING_TO_PRINT = "attempted to output null or undefined value";
const FILTERS_FOR_UNDEFINED = new Set(["default", "d"]);

class StrictEnvironment extends nunjucks.Environment {
  /** Matches the use of the filter or function that threw, if one did. */
  culprit?: RegExp;

  #blaming<T>(filter: string, run: () => T): T {
    try {
      return run();
    } catch (error) {
      this.culprit = new RegExp(`(\\||filter)\\s*${filter.replace(/\W/g, ".")}\\b`);
      throw error;
    }
  }

  // Nunjucks' own check sees `{{ x }}`, but not `{{ x | f }}`.
  override getFilter(name: string): (...values: unknown[]) => unknown {
    const environment = this;
    const filter = this.#blaming(name, () => super.getFilter(name));
    return function (this: unknown, ...values: unknown[]): unknown {
      return environment.#blaming(name, () => {
        if (values[0] === undefined && !FILTERS_FOR_UNDEFINED.has(name))
          throw new Error(`the filter ${name} was given an undefined value`);
        return filter.apply(this, values);
      });
    };
  }

  // Left to compile on use, an included template reports its syntax error on a later tick, past any `catch`.
  override getTemplate(name: string, eager?: unknown, ...rest: unknown[]): nunjucks.Template {
    const given = typeof eager === "function" ? [name, true, eager] : [name, true, ...rest];
    return Reflect.apply(super.getTemplate, this, given);
  }
}

/** The text of a template, by its path under the root. */
type Reader = (path: string) => string | undefined;

function createReader(root: string, inline: Readonly<Record<string, string>>): Reader {
  return (path) => {
    if (Object.hasOwn(inline, path)) return inline[path];
    const file = join(root, path);
    if (path.startsWith("../") || !statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
    return readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  };
}

function createLoader(read: Reader): nunjucks.ILoader {
  const loader = {
    isRelative: (name: string): boolean => /^\.\.?\//.test(name),
    resolve: (from: string, to: string): string => posix.join(posix.dirname(from), to),
    getSource(name: string): nunjucks.LoaderSource | null {
      const path = posix.normalize(name);
      const src = read(path);
      return src === undefined ? null : { src, path, noCache: false };
    },
  };
  return loader as nunjucks.ILoader;
}

/** With an exception, Nunjucks gives the line of the last call, from 0. That settles only a choice between uses. */
function lineOfUse(text: string | undefined, use: RegExp | undefined, lastCall = 0): number | undefined {
  const lines = (text ?? "").split("\n").flatMap((line, k) => (use?.test(line) ? [k + 1] : []));
  return lines.length === 1 ? lines[0] : lines.find((line) => use === FAILURE && line === lastCall + 1);
}

/** The tag that starts at a line and column, both from 1. */
function tagAt(text: string | undefined, line: number, column: number, end: string): string {
  const rest = (text ?? "").split("\n")[line - 1]?.slice(column - 1) ?? "";
  return rest.includes(end) ? rest.slice(0, rest.indexOf(end) + end.length) : rest.trim();
}

/** Nunjucks wraps a message in one "(file) [Line l, Column c]" per level of inclusion; the innermost is at fault. */
function templateError(template: string, thrown: unknown, read: Reader, culprit?: RegExp, tags?: Tags): NonzerosError {
  let reason = messageOf(thrown);
  let file = template;
  let line: number | undefined;
  let column = 1;
  const wrapper = /^\s*(?:Template render error: )?\((.*?)\)(?: \[Line (\d+)(?:, Column (\d+))?\])?\n\s*/;
  for (let found = wrapper.exec(reason); found; found = wrapper.exec(reason)) {
    file = found[1] === "unknown path" ? file : found[1];
    line = found[2] === undefined ? undefined : Number(found[2]);
    column = Number(found[3] ?? 1);
    reason = reason.slice(found[0].length);
  }
  if (reason === NOTHING_TO_PRINT && line !== undefined)
    reason = `${tagAt(read(file), line, column, tags?.variableEnd ?? "}}")} is undefined or null`;
  const fromFunction = /^\w*Error: /.exec(reason);
  if (fromFunction) {
    line = lineOfUse(read(file), culprit, line);
    reason = reason.slice(fromFunction[0].length);
  }
  const place = line === undefined ? file : `${file}:${line}`;
  return new NonzerosError("ERR_TEMPLATE", `${place}: ${reason}`, { file, line });
}

/** A renderer reads each template once, so make a new one to see edits. `inline` has templates that are not files. */
export function createRenderer(
  { root, context: shared, filters, tags }: Pick<GeneratorOptions, "root" | "context" | "filters" | "tags">,
  inline: Readonly<Record<string, string>> = {},
): Renderer {
  const read = createReader(root, inline);
  const environment = new StrictEnvironment(createLoader(read), { autoescape: false, throwOnUndefined: true, tags });
  for (const [name, filter] of Object.entries({ ...TYPE_FILTERS, ...filters })) {
    environment.addFilter(name, filter as (...values: unknown[]) => unknown);
  }
  environment.addGlobal("fail", (reason: unknown): never => {
    environment.culprit = FAILURE;
    throw new Error(String(reason));
  });
  return (template, context) => {
    try {
      return environment.render(template, { ...shared, ...context });
    } catch (thrown) {
      throw templateError(template, thrown, read, environment.culprit, tags);
    }
  };
}
