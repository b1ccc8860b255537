// Renders a user's template into C whose #line directives name the template's own lines.
import { basename, dirname, join } from "node:path";
import type { Context } from "../codegen/options.js";
import { createRenderer } from "../codegen/renderer.js";
import { NonzerosError } from "../errors.js";

export interface UserText {
  /** "body", "header" or the file's path. */
  readonly name: string;
  readonly text: string;
  readonly isFile?: boolean;
}

/** A line's number is put between two characters of private use. */
const MARK = /\uE000(\d+)\uE001/g;
/** A tag, or else the next visible character. */
const TOKEN = /\{%.*?%\}|\{#.*?#\}|\{\{.*?\}\}|\S/gs;

/** Marks what is first printed on each line. */
function markLines(text: string): string {
  let [line, marked, counted] = [1, 0, 0];
  return text.replace(TOKEN, (token, at: number) => {
    for (; counted < at; counted++) if (text[counted] === "\n") line++;
    if (line === marked || /^\{(%|#|\{-)/.test(token)) return token;
    marked = line;
    return `\uE000${line}\uE001${token}`;
  });
}

/** Once loops or conditions have shifted the lines, each gets a directive, as one may be lost in a comment or an #if. */
function withDirectives(name: string, marked: string): string {
  const directive = (line: number | string): string => `#line ${line} ${JSON.stringify(name)}\n`;
  let isShifted = false;
  const lines = marked.split("\n").map((text, k, all) => {
    const [first] = text.matchAll(MARK);
    isShifted ||= first !== undefined && Number(first[1]) !== k + 1;
    const isContinued = k > 0 && /\\\r?$/.test(all[k - 1]);
    return (isShifted && first && !isContinued ? directive(first[1]) : "") + text.replace(MARK, "");
  });
  return directive(1) + lines.join("\n");
}

export function renderUserText({ name, text, isFile }: UserText, context: Context): string {
  const [root, template] = isFile ? [dirname(name), basename(name)] : [process.cwd(), name];
  const render = (source: string): string => createRenderer({ root }, { [template]: source })(template, context);
  let plain: string;
  try {
    plain = render(text);
  } catch (error) {
    if (!isFile || !(error instanceof NonzerosError) || error.file === undefined) throw error;
    const file = join(root, error.file);
    throw new NonzerosError(error.code, file + error.message.slice(error.file.length), { file, line: error.line });
  }
  // The marks must change nothing but the line numbers.
  try {
    const marked = render(markLines(text));
    if (marked.replace(MARK, "") === plain) return withDirectives(name, marked);
  } catch {
    // The text does not render with marks in it, so it goes without them.
  }
  return withDirectives(name, plain);
}
