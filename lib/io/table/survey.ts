// Looks at the top of a table for its separator, its comments, titles and header row, and its first line of numbers.
import { formatError, layoutError } from "../format-error.js";
import { choosesEntries, type Layout, type ReadSettings } from "../options.js";
import { Comments } from "../text/comments.js";
import type { TextReader } from "../text/reader.js";
import { type Separator, splitCells } from "./cells.js";
import { type Declaration, findDeclaration, parseOurDeclaration } from "./declaration.js";
import { checkSkippable, findFirstRow, noNumbersError } from "./first-row.js";
import { findHeaderRow } from "./header-row.js";
import { type Row, readSample } from "./sample.js";
import { chooseSeparator } from "./separator.js";

export interface Survey {
  readonly separator: Separator;
  readonly comments: string[];
  readonly declaration?: Declaration;
  readonly layout: Layout;
  /** The name of each column, as far as there is a header row. Row labels have the empty name. */
  readonly names?: readonly string[];
  /** The lines above the numbers that are neither comments nor the header row. */
  readonly titles: number;
  /** The first line of numbers; a table with no entries has none. */
  readonly first?: Row;
}

/** What the file says comes first, then what the caller says, and then what the caller is after. */
function layoutOf(file: string, declaration: Declaration | undefined, settings: ReadSettings): Layout {
  const { layout, columns, wanted } = settings;
  if (!declaration) return layout ?? (wanted === "sparse" || choosesEntries(columns) ? "coordinate" : "array");

  if (layout && layout !== declaration.layout) throw layoutError(file, declaration.layout, layout);
  if (declaration.layout === "array" && choosesEntries(columns))
    throw formatError(
      file,
      undefined,
      "it says that it holds a grid of values, so { columns } can choose only a value",
    );
  return declaration.layout;
}

export function surveyTable(text: TextReader, settings: ReadSettings): Survey {
  const sample = readSample(text);
  const separator = chooseSeparator(sample.lines, settings);
  const rows = sample.lines.map((line) => ({ ...line, cells: splitCells(line.text, separator) }));

  // The first line of numbers parts the top of the table from its body.
  const at = rows.length === 0 ? 0 : findFirstRow(rows, separator, settings.columns);
  if (at < 0) throw noNumbersError(text.name, rows[0], rows[1]);
  const above = rows.slice(0, at);
  const first = rows[at] as Row | undefined;
  checkSkippable(text.name, above, first, separator);

  const commentLines = sample.comments.filter(({ line }) => line < (first?.line ?? Infinity));
  const comments = new Comments();
  for (const { text } of commentLines) if (!parseOurDeclaration(text)) comments.add(text);

  const declaration = findDeclaration({ comments: commentLines, above, first }, settings);
  const layout = layoutOf(text.name, declaration, settings);

  // Under a declaration, a comment never names the columns.
  const body = { rows: rows.slice(at), separator, layout, settings };
  const header = findHeaderRow(text.name, above, declaration ? undefined : commentLines.at(-1), body);
  const titles = above.filter(({ line }) => line !== header?.line).length;
  return { separator, comments: comments.lines, declaration, layout, names: header?.names, titles, first };
}
