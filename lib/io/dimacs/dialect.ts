// Turns the arc or edge lines of a DIMACS file into the parser's, and the parser's faults into words about them.
import { describe } from "../../arguments.js";
import { tidyTable } from "../../backend/generated/kernels.js";
import { CELL_IGNORED } from "../../backend/generated/shared.js";
import { formatError } from "../format-error.js";
import { type Dialect, type EntryRequest, entryError, type Fault } from "../text/entries.js";
import { isLineEnd } from "../text/reader.js";
import { COMMENT_MARKS, type Problem, SKIPPED_LETTERS } from "./problem.js";

const [SPACE, COMMENT, UNKNOWN, COMMA] = Array.from(" %?,", (mark) => mark.charCodeAt(0));
const NO_SEPARATOR = 0;

/** What takes the place of a line's first byte: a blank before numbers to read, or a mark that skips or stops there. */
function replacements(letter: string): Uint8Array {
  const table = new Uint8Array(256).fill(UNKNOWN);
  for (const mark of COMMENT_MARKS + SKIPPED_LETTERS + SKIPPED_LETTERS.toUpperCase())
    table[mark.charCodeAt(0)] = COMMENT;
  for (const mark of letter + letter.toUpperCase()) table[mark.charCodeAt(0)] = SPACE;
  return table;
}

export class DimacsDialect implements Dialect {
  /** Whether the fault was a vertex 0 where they count from 1. */
  hasMetZero = false;
  readonly #letter: string;
  readonly #replacements: Uint8Array;
  readonly #roles: Uint8Array;

  constructor(
    private readonly file: string,
    private readonly problem: Problem,
    private readonly quantity: number,
    private readonly request: EntryRequest,
  ) {
    this.#letter = problem.hasEdges ? "e" : "a";
    this.#replacements = replacements(this.#letter);
    this.#roles = Uint8Array.of(1, 1, ...problem.quantities.map((_, k) => (k === quantity ? 1 : CELL_IGNORED)));
  }

  tidy(block: Uint8Array): Uint8Array {
    const marked = new Uint8Array(block);
    for (let at = 0; at < marked.length; at++) {
      if (marked[at] <= SPACE) continue;
      marked[at] = this.#replacements[marked[at]];
      while (at < marked.length && !isLineEnd(marked[at])) at++;
    }

    const tidy = new Uint8Array(block.length);
    tidyTable(block.length, marked, NO_SEPARATOR, COMMA, this.#roles, tidy);
    return tidy;
  }

  errorFor(fault: Fault): Error {
    const [letter = "", ...numbers] = fault.text.replace(/\s[#%].*/s, "").match(/\S+/g) ?? [];
    const names = ["from", "to", ...this.problem.quantities];
    if (letter.toLowerCase() !== this.#letter || numbers.length !== names.length) {
      const reason = `${describe(fault.text)} is not a line "${this.#letter} ${names.join(" ")}", as this DIMACS file calls for`;
      return formatError(this.file, fault.line, reason);
    }

    // The table's kernel marks a line that it cannot copy, and not the cell at fault.
    const fields = [numbers[0], numbers[1], numbers[2 + this.quantity]];
    const marked = fields.findIndex((field) => /[,%"]/.test(field));
    const countsFromOne = this.request.layout.indexBase === 1;
    this.hasMetZero = countsFromOne && fault.problem === "out-of-range" && Number(fields[fault.field]) === 0;
    const advice = this.hasMetZero ? "if the file counts from 0, pass { indexBase: 0 }" : undefined;
    return entryError(this.file, marked < 0 ? fault : { ...fault, field: marked }, fields, this.request, advice);
  }
}
