// Turns the lines of a table into the parser's, and the parser's faults into words about cells.

import { describe } from "../../arguments.js";
import { tidyTable } from "../../backend/generated/kernels.js";
import { CELL_IGNORED } from "../../backend/generated/shared.js";
import { counted } from "../../counted.js";
import type { ByteSource } from "../../host/files.js";
import { formatError } from "../format-error.js";
import { enforceLimit } from "../limits.js";
import type { ReadSettings } from "../options.js";
import { type Dialect, type EntryRequest, entryError, type Fault } from "../text/entries.js";
import type { TextReader } from "../text/reader.js";
import { findLine, withTextFrom } from "../text/reader.js";
import { GRID_ADVICE, LABELS_ADVICE, MISSING_VALUE } from "./advice.js";
import { isComment, isLikeNumber, isNumber, isQuotedEmpty, isWord, separatorCode, splitCells } from "./cells.js";
import type { Columns } from "./columns.js";
import { judgeDecimalMarks, refusedMarkOf } from "./decimal-marks.js";
import type { Survey } from "./survey.js";

export interface Table {
  readonly source: ByteSource;
  readonly survey: Survey;
  readonly columns: Columns;
  readonly settings: ReadSettings;
}

/** The text from the first line of numbers on. */
export function withBody<T>({ source, survey }: Table, read: (text: TextReader) => T): T {
  return withTextFrom(source, survey.first?.line ?? Infinity, read);
}

export function fieldsOf({ survey, columns }: Table, line: string): string[] {
  const cells = isComment(line) ? [] : splitCells(line, survey.separator);
  return columns.chosen.map((k) => cells[k] ?? "");
}

function rolesOf({ chosen, margin, cells }: Columns): Uint8Array {
  const roles = new Uint8Array(cells).fill(CELL_IGNORED, margin);
  let turn = 1;
  for (const [k, cell] of chosen.entries()) {
    if (cell < chosen[k - 1]) turn++;
    roles[cell] = turn;
  }
  return roles;
}

export class TableDialect implements Dialect {
  readonly #roles: Uint8Array;
  #tidy = new Uint8Array();
  #marks = 0;

  constructor(
    private readonly table: Table,
    private readonly request: EntryRequest,
    /** Whether only the limits bound the indices. */
    private readonly isUnbounded: boolean,
  ) {
    this.#roles = rolesOf(table.columns);
  }

  get #refusedMark(): string {
    return refusedMarkOf(this.table.settings);
  }

  tidy(block: Uint8Array): Uint8Array {
    const { separator } = this.table.survey;
    if (this.#tidy.length < block.length) this.#tidy = new Uint8Array(block.length);
    const tidy = this.#tidy.subarray(0, block.length);
    this.#marks |= tidyTable(
      block.length,
      block,
      separatorCode(separator),
      this.#refusedMark.charCodeAt(0),
      this.#roles,
      tidy,
    );
    return tidy;
  }

  /** The way out, where a cell that is not what it should be shows that the table was misunderstood. */
  #adviceFor({ problem, field }: Fault, cell: string): string | undefined {
    const { survey, columns, settings } = this.table;
    const isIndex = field < columns.indexFields;
    if (problem === "not-a-number" && isWord(cell)) {
      if (isIndex) return LABELS_ADVICE;
      if (survey.first?.cells[columns.chosen[field]] !== cell || columns.cells === 1 || /\d/.test(cell))
        return undefined;
      return columns.indexFields === 0
        ? "choose a column of numbers with { columns: { value } }"
        : "{ columns: { value: null } } gives each line a 1";
    }

    const isNoIndex = isIndex && (problem === "not-whole" || cell.startsWith("-"));
    return isNoIndex && columns.mayBeGrid && settings.indexBase === undefined ? GRID_ADVICE : undefined;
  }

  /** Why a line has more or fewer cells than the table. */
  #describeWidth(line: string, cells: readonly string[]): string {
    const { survey, columns } = this.table;
    const count = cells.length - Math.min(columns.margin, cells.findIndex(Boolean));
    const reason = `the line has ${counted(count, "cell")}, but the table has ${columns.cells - columns.margin}`;

    if (cells.slice(0, columns.margin).some(Boolean)) {
      const advice = "if that is a header row, give its columns names that are not numbers";
      return `${reason}: line ${survey.first?.line} starts with an empty cell; ${advice}`;
    }

    const isAsWide = survey.separator !== " " && line.split(survey.separator).length >= columns.cells;
    const empty = columns.chosen.find((k) => !cells[k]);
    if (isAsWide && empty !== undefined && cells.length < columns.cells) return `${reason}: cell ${empty + 1} is empty`;
    if (cells.some(isLikeNumber)) return reason;
    return `${reason}: ${describe(line)} holds no numbers; put # before a note`;
  }

  errorFor(fault: Fault): Error {
    const { source, survey, columns, settings } = this.table;
    const refuse = (reason: string): Error => formatError(source.name, fault.line, reason);
    if (isQuotedEmpty(fault.text)) return refuse(MISSING_VALUE);

    const [cells, fields] = [splitCells(fault.text, survey.separator), fieldsOf(this.table, fault.text)];
    if (
      cells.length > columns.cells ||
      columns.chosen.some((k) => k >= cells.length) ||
      cells.slice(0, columns.margin).some(Boolean)
    ) {
      return refuse(this.#describeWidth(fault.text, cells));
    }
    const odd = fields.findIndex((field) => !isNumber(field) || field.includes(this.#refusedMark));
    if (fields[odd] === "") return refuse(`cell ${columns.chosen[odd] + 1} is empty`);
    if (/^[-+]?\d{1,3}([.,'\s]\d{3})+[.,]\d/.test(fields[odd]))
      return refuse(`the value ${describe(fields[odd])} is not a number; remove the marks between its thousands`);
    const withAdvice = (found: Fault): Error =>
      entryError(source.name, found, fields, this.request, this.#adviceFor(found, fields[found.field] ?? ""));
    if (odd >= 0) return withAdvice({ ...fault, problem: "not-a-number", field: odd });
    if (fault.problem === "not-a-number")
      return refuse(`${describe(fault.text)} has a stray quote or an unusual space`);
    if (fault.problem === "out-of-range" && this.isUnbounded) {
      const size = Number(fields[fault.field]) - this.request.layout.indexBase + 1;
      enforceLimit(
        settings.limits,
        "dimension",
        size || 0,
        source.name,
        `the index ${fields[fault.field].slice(0, 60)} calls for a dimension of ${size}`,
        fault.line,
      );
    }
    return withAdvice(fault);
  }

  #findMark(mark: string): { line?: number; cell?: string } {
    let cell: string | undefined;
    const line = withBody(this.table, (text) =>
      findLine(text, (each) => {
        cell = fieldsOf(this.table, each).find((field) => field.includes(mark));
        return cell !== undefined;
      }),
    );
    return { line, cell };
  }

  checkDecimalMarks(): void {
    const { source, survey, settings } = this.table;
    const fault = judgeDecimalMarks(this.#marks, survey.separator, settings);
    if (!fault) return;
    const { line, cell } = this.#findMark(",");
    const point = fault === "mixed" ? this.#findMark(".") : undefined;
    const reason = point
      ? `${describe(cell)} has a comma, but ${describe(point.cell)} on line ${point.line} has a point; use one decimal mark, and none for thousands`
      : `the comma in ${describe(cell)} could be a decimal mark or set thousands apart; pass { decimal: "," }, or remove it`;
    throw formatError(source.name, line, reason);
  }
}
