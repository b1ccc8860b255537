// The top of a DIMACS file: its comments, its problem line, and the first arc or edge, which shows how all are written.
import { describe } from "../../arguments.js";
import { formatError } from "../format-error.js";
import type { TableColumns } from "../options.js";
import { leadingComments } from "../text/comments.js";
import type { TextReader } from "../text/reader.js";

export interface Problem {
  readonly name: string;
  readonly vertices: number;
  readonly count: number;
  readonly line: number;
  readonly comments: string[];
  /** Whether the lines are undirected edges, `e`, and not arcs, `a`. */
  readonly hasEdges: boolean;
  /** What the numbers after the two vertices are called. The last is the one that is read by default. */
  readonly quantities: readonly string[];
}

export const COMMENT_MARKS = "cC%#";
/** Lines about vertices, coordinates and parameters, which have no place in a matrix. */
export const SKIPPED_LETTERS = "nvdx";

const PROBLEM_LINE = /^\s*p\s+([a-z]\S*)\s+(\d+)\s+(\d+)\s*$/i;
const EDGE_PROBLEMS = /^(edges?|col|clq)$/;
const ARC_QUANTITIES = new Map([
  ["sp", ["length"]],
  ["max", ["capacity"]],
  ["cut", ["capacity"]],
  ["asn", ["cost"]],
  ["min", ["lower", "capacity", "cost"]],
]);

/** Below a problem line, lines of bare numbers are a table with a title. */
export function startsDimacs(text: TextReader): boolean {
  text.skipLines(COMMENT_MARKS);
  if (!PROBLEM_LINE.test(text.nextLine() ?? "")) return false;

  text.skipLines(COMMENT_MARKS);
  return /^\s*([a-z]\s+[-+]?\d|$)/i.test(text.nextLine() ?? "");
}

/** It reads on to the first arc or edge. */
export function readProblem(text: TextReader): Problem {
  const { comments, next = "" } = leadingComments(text, COMMENT_MARKS);
  const { line } = text;
  const [, name, vertices, count] = PROBLEM_LINE.exec(next.toLowerCase()) ?? [];
  if (name === undefined)
    throw formatError(text.name, line, `${describe(next)} is not a DIMACS problem line, such as "p sp 9 20"`);
  if (name.endsWith("cnf")) throw formatError(text.name, line, "it is a DIMACS formula, and not a graph");

  text.skipLines(COMMENT_MARKS + SKIPPED_LETTERS + SKIPPED_LETTERS.toUpperCase());
  const [letter, ...numbers] =
    text
      .nextLine()
      ?.toLowerCase()
      .replace(/[#%].*/s, "")
      .match(/\S+/g) ?? [];
  const hasEdges = letter === undefined ? EDGE_PROBLEMS.test(name) : letter === "e";
  const quantities = (!hasEdges && ARC_QUANTITIES.get(name)) || (numbers.length > 2 ? ["weight"] : []);
  return { name, vertices: Number(vertices), count: Number(count), line, comments, hasEdges, quantities };
}

/** Which of the quantities gives the values, or −1 for values of 1. */
export function chooseQuantity(file: string, problem: Problem, columns: TableColumns | undefined): number {
  const { quantities, line } = problem;
  if (columns?.value === null) return -1;
  if (columns?.value === undefined) return quantities.length - 1;

  const chosen = quantities.indexOf(String(columns.value));
  if (chosen >= 0) return chosen;
  const choices = [...quantities.map((quantity) => `"${quantity}"`), "null"].join(" or ");
  const reason = `{ columns } gives ${describe(columns.value)} for value, but in this DIMACS file it must be ${choices}`;
  throw formatError(file, line, reason);
}
