// The variables in a file of Octave's `save -text`. Each opens with comments that give its name, type and size.
import { describe } from "../../arguments.js";
import { encodeUtf8 } from "../../host/web-classes.js";
import { formatError } from "../format-error.js";
import { parseOurDeclaration } from "../table/declaration.js";
import type { TextReader } from "../text/reader.js";

export interface Variable {
  /** A field of a struct has the struct's name and a dot before its own. */
  readonly name: string;
  /** The line that names it. */
  readonly line: number;
  /** What its comments say, such as `type`, `rows` and `nnz`. `sizes` is the line that follows `ndims`. */
  readonly facts: Map<string, string>;
  /** The last line before its values. */
  headerEnd: number;
  /** The line that names the next variable. */
  end: number;
}

/** A struct, cell array or function, whose contents follow it as variables of their own. */
interface Container {
  /** What comes before the names of its contents, if they can be chosen. */
  readonly prefix: string | undefined;
  remaining: number;
}

const FACT = /^\s*[#%]\s*(name|type|rows|columns|nnz|ndims|length|size|orient)\s*:(.*)$/i;
/** The types that have no size. Every other type is followed by one. */
const UNSIZED_TYPE =
  /^(global )?(((float |u?int\d+ )?(complex )?scalar)|bool|(double_)?range|(sq_|null_\w*)?string|function handle|inline function|class|object)$/;
const SIZE_KEYS = ["rows", "nnz", "ndims", "size", "length"];
const MOST_VARIABLES = 1 << 16;
/** Octave allows 63 characters, which leaves room for the structs around a field. */
const LONGEST_NAME = 1000;

function parseFact(line: string | undefined): { key: string; value: string } | undefined {
  const [, key, value] = FACT.exec(line ?? "") ?? [];
  return key === undefined ? undefined : { key: key.toLowerCase(), value: value.trim() };
}

/** Whether these lines, the first of a text, open a variable. A table of ours may have kept them as its comments. */
export function startsOctave(lines: readonly string[]): boolean {
  const at = lines.findIndex((line) => parseFact(line)?.key === "name");
  const type = parseFact(lines[at + 1]);
  if (at < 0 || type?.key !== "type") return false;

  // A comment that someone wrote above a plain table may give a name and a type too.
  const hasSize = SIZE_KEYS.includes(parseFact(lines[at + 2])?.key ?? "");
  if (!hasSize && !UNSIZED_TYPE.test(type.value)) return false;
  return lines.slice(0, at).every((line) => !/^\s*[-+.\d]/.test(line) && !parseOurDeclaration(line));
}

export function typeOf({ facts }: Variable): string {
  return (facts.get("type") ?? "").toLowerCase().replace(/^global /, "");
}

/** They are NaN if the header gives none. */
export function sizesOf({ facts }: Variable): number[] {
  return (facts.get("sizes")?.split(/\s+/) ?? [facts.get("rows"), facts.get("columns")]).map(Number);
}

/** The characters of a string may look like comments, and may take several lines. */
function skipString(text: TextReader, length: number): void {
  for (let left = length; left > 0; ) {
    const line = text.nextLine();
    if (line === undefined) return;
    left -= encodeUtf8(line).length + 1;
  }
}

function contentsOf(variable: Variable): number {
  const { facts } = variable;
  const type = typeOf(variable);
  if (type.endsWith("string")) return 0;
  if (type !== "cell") return Number(facts.get("length") ?? 0);

  return sizesOf(variable).reduce((count, size) => count * size, 1);
}

function addFact(text: TextReader, variable: Variable, key: string, value: string): void {
  variable.facts.set(key, value);
  if (key === "ndims") variable.facts.set("sizes", text.nextFilledLine()?.trim() ?? "");
  if (key === "length" && typeOf(variable).endsWith("string")) skipString(text, Number(value));
  variable.headerEnd = text.line;
}

/** Every variable and field of a struct, but not the contents of cell arrays and functions. */
export function listVariables(text: TextReader): { variables: Variable[]; comments: string[] } {
  const variables: Variable[] = [];
  const comments: string[] = [];
  const containers: Container[] = [];
  let current: Variable | undefined;
  let isListed = true;

  function open(name: string): Variable {
    if (current) current.end = text.line;
    if (current && contentsOf(current) > 0) {
      const hasFields = isListed && typeOf(current) === "scalar struct";
      containers.push({ prefix: hasFields ? `${current.name}.` : undefined, remaining: contentsOf(current) });
    }

    const container = containers.at(-1);
    isListed = !container || container.prefix !== undefined;
    if (container) container.remaining--;
    if (container?.remaining === 0) containers.pop();

    const path = `${container?.prefix ?? ""}${name}`.slice(0, LONGEST_NAME);
    const variable = { name: path, line: text.line, facts: new Map(), headerEnd: text.line, end: Infinity };
    if (isListed) variables.push(variable);
    if (variables.length + containers.length > MOST_VARIABLES)
      throw formatError(text.name, text.line, `${describe(name)} is one of more than ${MOST_VARIABLES} variables`);
    return variable;
  }

  for (let line = text.nextComment("#%"); line !== undefined; line = text.nextComment("#%")) {
    const fact = parseFact(line);
    if (fact?.key === "name") current = open(fact.value);
    else if (fact && current) addFact(text, current, fact.key, fact.value);
    else if (!current && comments.length === 0) comments.push(line.replace(/^\s*[#%] ?/, ""));
  }
  return { variables, comments };
}
