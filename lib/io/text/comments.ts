import type { TextReader } from "./reader.js";

const MOST_CHARACTERS = 1 << 24;
const MOST_LINES = 1 << 18;

/** The comments at the top of a file, as many as is reasonable to keep. */
export class Comments {
  readonly lines: string[] = [];
  #characters = 0;

  get isFull(): boolean {
    return this.#characters > MOST_CHARACTERS || this.lines.length >= MOST_LINES;
  }

  /** Keeps the line without its mark. */
  add(line: string): void {
    this.#characters += line.length;
    if (!this.isFull) this.lines.push(line.trimStart().replace(/^[%#] ?/, ""));
  }
}

/** Reads the comments at the top, which start with one of `marks`, and the line below them. */
export function leadingComments(text: TextReader, marks: string): { comments: string[]; next?: string } {
  const kept = new Comments();
  for (;;) {
    if (kept.isFull) text.skipLines(marks);
    const next = text.nextFilledLine();
    const [mark] = next?.trimStart() ?? "";
    if (next === undefined || !marks.includes(mark)) return { comments: kept.lines, next };
    kept.add(next.replace(mark, "#"));
  }
}

/** The lines of a comment, split wherever any program would see a line end. */
export function linesOf(comment: string): string[] {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Python splits lines at these
  return comment === "" ? [] : comment.split(/\r\n|[\n\v\f\r\x1c-\x1e\x85\u2028\u2029]/);
}

/** Each line behind the mark, so that none can pass for data. */
export function commented(mark: string, comment: string): string {
  return linesOf(comment)
    .map((line) => `${line ? `${mark} ${line.replace(/[^\P{Cc}\t]/gu, " ")}` : mark}\n`)
    .join("");
}
