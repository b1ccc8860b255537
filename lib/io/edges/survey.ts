// Looks at the top of an edge list for all that its lines are read by.
import { describe } from "../../arguments.js";
import { formatError } from "../format-error.js";
import type { ReadSettings } from "../options.js";
import { GRID_ADVICE } from "../table/advice.js";
import { countsFrom, isWord, type Separator } from "../table/cells.js";
import { type Declaration, findDeclaration } from "../table/declaration.js";
import { type Heading, headingOf, positionOf } from "../table/heading.js";
import { hasChosenNames, namedColumns } from "../table/names.js";
import { type Line, type Row, startsWithQuote } from "../table/sample.js";
import { Comments } from "../text/comments.js";
import type { TextReader } from "../text/reader.js";
import { checkIsNoAdjacencyTable, chooseEnds, findWeight } from "./columns.js";
import { findEdgeHeader, namesEnds } from "./header-row.js";
import { cellsOf, chooseEdgeSeparator, hasAttributes, LONGEST_LINE, sampleEdges, withoutAttributes } from "./lines.js";

export interface EdgeSurvey {
  readonly separator: Separator;
  readonly comments: string[];
  readonly declaration?: Declaration;
  /** Its `line` is that of the first edge, or Infinity if there is none. */
  readonly heading: Heading;
  /** The positions of the source and the target. */
  readonly ends: readonly number[];
  readonly weight?: number;
  /** Whether each line ends in NetworkX's dictionary, and the key of the weights there, if they are read. */
  readonly attributes?: { readonly key?: string };
  /** Gephi's column "Type", and what it says of the first edge. */
  readonly kind?: { readonly position: number; readonly word: string };
  readonly isUndirected: boolean;
  /** Whether most of the labels are words, so that the file is no table with a faulty cell. */
  readonly hasWords: boolean;
}

const MOST_CELLS = 1024;
/** SNAP's first comment. */
const UNDIRECTED = /^\W*undirected graph\b/i;

function checkLengths(file: string, lines: readonly Line[]): void {
  const long = lines.find(({ text }) => text.length > LONGEST_LINE);
  if (long) throw formatError(file, long.line, `the line has ${long.text.length} characters, too many for an edge`);
}

function rowOf(file: string, line: Line, separator: Separator): Row {
  const cells = cellsOf(withoutAttributes(line.text), separator);
  if (cells.length > MOST_CELLS)
    throw formatError(file, line.line, `the line has ${cells.length} cells, too many for an edge; ${GRID_ADVICE}`);

  // The separator before the attributes ends no cell.
  return { ...line, cells: hasAttributes(line) && separator !== " " ? cells.slice(0, -1) : cells };
}

/** A column with no name and nothing in it is passed over, unless only its place says that it holds the targets. */
function headingOfEdges(file: string, body: readonly Row[], names: readonly string[]): Heading {
  const first = body[0] ?? { line: Infinity, text: "", cells: [] };
  const heading = headingOf(file, first, names.slice(0, names.findLastIndex(Boolean) + 1), 0);
  const isTarget = (k: number): boolean => names.length === 0 && k === heading.margin + 1;
  const isKept = (k: number): boolean => Boolean(names[k]) || isTarget(k) || body.some(({ cells }) => cells[k]);
  return { ...heading, filled: heading.filled.filter(isKept) };
}

/** Only a separator other than blanks can tell a title from an edge: a title is some words in one cell. */
function isTitle({ cells }: Row): boolean {
  return cells.slice(1).every((cell) => cell === "") && /\S\s+\S/.test(cells[0] ?? "");
}

/** SNAP and STRING put the names in the last comment. */
function namesInComment(comment: Line | undefined, first: Row, separator: Separator, settings: ReadSettings): string[] {
  const text = comment?.text.replace(/^\s*[#%]+\s*/, "") ?? "";
  const names =
    [separator, " " as const].map((each) => cellsOf(text, each)).find(({ length }) => length === first.cells.length) ??
    [];
  const isKnown =
    namedColumns(names) || namesEnds(names[0], names[1], [first]) || hasChosenNames(names, settings.columns);
  return isKnown ? names : [];
}

/** R's `write.table` numbers the rows, and puts no cell above the numbers. */
function namesInHeader(file: string, header: Row, body: readonly Row[]): readonly string[] {
  const isShort =
    body.length > 0 && body.every(({ cells }) => cells.length === header.cells.length + 1 && cells.at(-1));
  if (!isShort) return header.cells;

  const firstCells = body.map(({ cells }) => cells[0]);
  const isCounting = countsFrom(0, firstCells) || countsFrom(1, firstCells);
  if (isCounting && (startsWithQuote(body[0]) || body.some(({ cells }) => isWord(cells.at(-2) ?? ""))))
    return ["", ...header.cells];

  const reason = `${describe(header.text)} has one cell fewer than the lines below; name every column`;
  throw formatError(file, header.line, reason);
}

function findKind({ names }: Heading, first: Row | undefined): EdgeSurvey["kind"] {
  const position = names.findIndex((name) => /^type$/i.test(name));
  const word = first?.cells[position]?.toLowerCase() ?? "";
  return /^(un)?directed$/.test(word) ? { position, word } : undefined;
}

function chooseCells(
  heading: Heading,
  body: readonly Row[],
  declaration: Declaration | undefined,
  { columns }: ReadSettings,
): Pick<EdgeSurvey, "ends" | "weight" | "attributes"> {
  if (body.length === 0) return { ends: [0, 1] };
  if (!columns) checkIsNoAdjacencyTable(heading, body);
  if (hasAttributes(body[0]) && typeof columns?.value !== "number") {
    const key = columns?.value === null ? undefined : (columns?.value ?? "weight");
    if (columns?.value && !body.some(({ text }) => text.replaceAll('"', "'").includes(`'${key}':`)))
      throw formatError(
        heading.file,
        heading.line,
        `{ columns } gives ${describe(key)} for value, but the first edges have no such attribute`,
      );
    return { ends: chooseEnds(heading, columns), attributes: { key } };
  }

  const chosen = positionOf(heading, columns, "value");
  const ends = chooseEnds(heading, columns, chosen);
  if (columns?.value !== undefined) return { ends, weight: chosen };

  // KONECT's fourth cell is a time.
  const others = heading.filled.filter((k) => !ends.includes(k) && (declaration?.author !== "KONECT" || k < 3));
  const areEndsKnown = heading.names.length > 0 || columns !== undefined || ends[1] !== heading.filled[1];
  return { ends, weight: findWeight(heading, others, body, areEndsKnown) };
}

export function surveyEdges(text: TextReader, settings: ReadSettings): EdgeSurvey {
  const file = text.name;
  const sample = sampleEdges(text);
  checkLengths(file, sample.lines);

  const separator = chooseEdgeSeparator(sample.lines);
  const rows = sample.lines.map((line) => rowOf(file, line, separator));

  // Titles and a header row part the top from the body.
  const firstUntitled = rows.findIndex((row) => !isTitle(row));
  const titles = separator === " " ? 0 : Math.max(firstUntitled, 0);
  const at = findEdgeHeader(rows, titles, settings);
  const body = rows.slice(at < 0 ? titles : at + 1);
  const first = body[0] as Row | undefined;
  const above = sample.comments.filter(({ line }) => line < (first?.line ?? Infinity));
  const comments = new Comments();
  for (const { text } of above) comments.add(text);

  let names: readonly string[] = [];
  if (at >= 0) names = namesInHeader(file, rows[at], body);
  else if (first) names = namesInComment(above.at(-1), first, separator, settings);
  const heading = headingOfEdges(file, body, names);

  const declaration = findDeclaration({ comments: above, above: [], first }, settings);
  const cells = chooseCells(heading, body, declaration, settings);
  const kind = findKind(heading, first);
  const isUndirected = kind
    ? kind.word === "undirected"
    : declaration?.symmetry === "symmetric" || above.some(({ text }) => UNDIRECTED.test(text));
  const worded = body.filter((row) =>
    cells.ends.some((k) => /\p{L}/u.test(row.cells[k] ?? "") && isWord(row.cells[k])),
  );
  const hasWords = 2 * worded.length > body.length;
  return { separator, comments: comments.lines, declaration, heading, ...cells, kind, isUndirected, hasWords };
}

/** Whether the file's first lines say that it holds a matrix, whose rows and columns are numbered. */
export function declaresMatrix(text: TextReader, settings: ReadSettings): boolean {
  const { lines, comments } = sampleEdges(text);
  const above = lines.slice(0, 1).map((line) => ({ ...line, cells: [] }));
  const author = findDeclaration({ comments, above }, settings)?.author;
  return author === "nonzeros" || author === "R";
}
