// Which of the lines above a table's numbers names its columns.
import { describe } from "../../arguments.js";
import { formatError } from "../format-error.js";
import { COLUMN_ROLES } from "../options.js";
import { isWord, splitCells } from "./cells.js";
import { isCountingHeader, MOST_HEADER_ROWS } from "./first-row.js";
import { hasChosenNames, isNoValueName, namedColumns } from "./names.js";
import { type Body, hasLabelsWithoutHeader, hasNamedLabels, judgeShortHeader } from "./row-labels.js";
import type { Line, Row } from "./sample.js";

export interface HeaderRow {
  /** One for each cell of a line, from the first on. Row labels have the empty name. */
  readonly names: readonly string[];
  readonly line?: number;
}

function hasRowLabels(file: string, header: Row, body: Body): boolean {
  const verdict = judgeShortHeader(header, body);
  if (verdict !== "in doubt") return verdict === "labels";

  const { columns } = body.settings;
  const needsNoNames = COLUMN_ROLES.every((role) => columns?.[role] !== undefined && typeof columns[role] !== "string");
  if (needsNoNames) return false;

  const reason = `${describe(header.text)} has one cell fewer than the lines below, so they may start with row labels`;
  throw formatError(
    file,
    header.line,
    `${reason}; name every column, put # before a title, or choose by position with { columns }`,
  );
}

/** Whether the first line of numbers is as wide as the row, if its empty cells at the end are counted. */
function isAsWide({ cells }: Row, first: Row, { separator }: Body): boolean {
  if (cells.length === first.cells.length) return true;
  return separator !== " " && cells.length > first.cells.length && first.text.split(separator).length === cells.length;
}

/** `numpy.savetxt` puts the names in a comment. Any other comment is told from it only by its words. */
function namesInComment(comment: Line, first: Row, { separator, settings }: Body): HeaderRow | undefined {
  const names = splitCells(comment.text.replace(/^\s*[#%]+/, ""), separator);
  const isKnown = namedColumns(names) || hasChosenNames(names, settings.columns) || isNoValueName(names[2] ?? "");
  return isKnown && names.length === first.cells.length ? { names } : undefined;
}

function namesWithoutHeader(comment: Line | undefined, first: Row, body: Body): HeaderRow | undefined {
  if (hasLabelsWithoutHeader(body)) return { names: [""] };
  return comment && namesInComment(comment, first, body);
}

export function findHeaderRow(
  file: string,
  above: readonly Row[],
  comment: Line | undefined,
  body: Body,
): HeaderRow | undefined {
  const first = body.rows[0] as Row | undefined;
  const known =
    above.findLast(({ cells }) => hasChosenNames(cells, body.settings.columns)) ??
    above.findLast(({ cells }) => namedColumns(cells));
  if (!first) return known && { names: known.cells, line: known.line };

  // A row of units may follow the names, and is told by its gaps.
  const margin = Math.max(first.cells.findIndex(Boolean), 1);
  const header = known ?? above.slice(-MOST_HEADER_ROWS).findLast(({ cells }) => cells.slice(margin).every(Boolean));
  if (!header) return namesWithoutHeader(comment, first, body);

  const { cells, line } = header;
  const isShort = cells.length === first.cells.length - 1;
  if (isShort && hasRowLabels(file, header, body)) return { names: ["", ...cells], line };
  if (!known && !isAsWide(header, first, body)) return namesWithoutHeader(comment, first, body);

  const namesLabels = hasNamedLabels(body) || (isWord(cells[0]) && isCountingHeader([header, ...body.rows], 0));
  return { names: namesLabels ? cells.with(0, "") : cells, line };
}
