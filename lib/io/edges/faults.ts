// Words for what is wrong with an edge list's lines.

import { describe } from "../../arguments.js";
import type { FieldProblem } from "../../backend/generated/shared.js";
import { counted } from "../../counted.js";
import type { ByteSource } from "../../host/files.js";
import { formatError } from "../format-error.js";
import type { ReadSettings } from "../options.js";
import { judgeDecimalMarks } from "../table/decimal-marks.js";
import { findLine, withText, withTextFrom } from "../text/reader.js";
import { cellsOf, withoutAttributes } from "./lines.js";
import type { EdgeSurvey } from "./survey.js";

/** Why the kernel split_edges stopped at the line. */
export function describeEdgeProblem(problem: FieldProblem, line: string, survey: EdgeSurvey): string {
  const { separator, heading, ends, weight, attributes, kind } = survey;
  if (problem === "not-a-number") return `${describe(line)} has a stray quote, or a line break within quotes`;
  if (problem === "not-held")
    return `the first edge is ${kind?.word}, but this one is not; pass { directed } to read all of them one way`;

  const cells = cellsOf(attributes ? withoutAttributes(line) : line, separator);
  const empty = [...ends, weight].find((k) => k !== undefined && cells[k] === "");
  if (empty !== undefined) return `cell ${empty + 1} is empty`;
  if (attributes) return `${describe(line)} is not two labels and a dictionary, as line ${heading.line} is`;

  const reason = `the line has ${counted(cells.length, "cell")}, but line ${heading.line} has ${heading.cells}`;
  if (separator !== " ") return reason;
  return `${reason}; put quotes around a label that has spaces or starts with # or %, and # before a title`;
}

/** The text of the weight on a line. */
export function weightOn(line: string, { separator, weight, attributes }: EdgeSurvey): string {
  if (attributes) return line.replaceAll('"', "'").split(`'${attributes.key}':`)[1]?.split(/[,}]/, 1)[0].trim() ?? "";
  return cellsOf(line, separator)[weight ?? -1] ?? "";
}

export function checkDecimalMarks(source: ByteSource, survey: EdgeSurvey, marks: number, settings: ReadSettings): void {
  const fault = judgeDecimalMarks(marks, survey.separator, settings);
  if (!fault) return;

  const line = withTextFrom(source, survey.heading.line, (text) =>
    findLine(text, (each) => weightOn(each, survey).includes(",")),
  );
  const reason =
    fault === "mixed"
      ? "the weight has a comma, but another has a point; use one decimal mark, and none for thousands"
      : 'the comma in the weight could be a decimal mark or set thousands apart; pass { decimal: "," }, or remove it';
  throw formatError(source.name, line, reason);
}

/** If labels start with a comment's mark, as hashtags do, then a comment that has an edge's cells may be one. */
export function checkNoEdgeIsComment(source: ByteSource, survey: EdgeSurvey, labels: readonly string[]): void {
  const { separator, heading } = survey;
  // Under a header row with no edge below it, every source may start so.
  const isBare = labels.length === 0 && heading.names.length > 0;
  const marks = ["#", "%"].filter((mark) => isBare || labels.some((label) => label.startsWith(mark))).join("");
  if (marks === "") return;

  withText(source, (text) => {
    for (let line = text.nextComment(marks); line !== undefined; line = text.nextComment(marks)) {
      const cells = cellsOf(withoutAttributes(line).replace(/(?<!\S)[#%](?=\S)/g, "_"), separator);
      if (!cells[0]?.startsWith("_") || cells.length !== (isBare ? heading.names.length : heading.cells)) continue;
      if (isBare && cells.slice(1).every((cell, k) => cell === heading.names[k + 1])) continue;

      const reason = `${describe(line)} may be a comment or an edge, since a label may start with ${line[0]}`;
      throw formatError(source.name, text.line, `${reason}; put the label in quotes, or a space after the mark`);
    }
  });
}

/** Files that were joined end to end repeat their header row, which would be read as an edge. */
export function checkHeaderIsNoEdge(source: ByteSource, survey: EdgeSurvey, labels: readonly string[]): void {
  const { separator, heading, ends } = survey;
  const names = ends.map((k) => heading.names[k]);
  if (!names.every((name) => name && labels.includes(name))) return;

  const isHeader = (line: string): boolean => ends.every((k) => cellsOf(line, separator)[k] === heading.names[k]);
  const line = withTextFrom(source, heading.line, (text) => findLine(text, isHeader));
  const reason = "the line repeats the header row; remove it, or pass { header: false } if it is an edge";
  if (line !== undefined) throw formatError(source.name, line, reason);
}
