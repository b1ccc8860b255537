// A picture of a matrix's pattern, whose size does not grow with the matrix.

import { argumentError, checkInteger, checkOptions, checkString } from "../arguments.js";
import { countCells } from "../backend/generated/kernels.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { storeOf } from "../matrix/classes/store-of.js";
import { wholeTriplets } from "../matrix/operations/read.js";
import { formatShape } from "../matrix/shape.js";
import type { Store } from "../matrix/stores/store.js";

/** The settings of `spy`. */
export interface SpyOptions {
  /** The longer side of the pattern, in pixels; 512 by default. */
  readonly size?: number;
  /** The most cells along a side; 128 by default, and at most 2048. A cell with more entries in it is darker. */
  readonly resolution?: number;
  /** Shown above the pattern. */
  readonly title?: string;
  /** A CSS colour for the entries. */
  readonly color?: string;
}

/** How many entries lie in each cell of a grid over the matrix, by rows. */
export interface Grid {
  readonly rows: number;
  readonly cols: number;
  readonly counts: Float64Array;
  readonly entries: number;
}

export const FINEST_RESOLUTION = 2048;
/** The palest is still plain to see, so that a lone entry among millions shows. */
const OPACITIES = [0.4, 0.6, 0.8, 1];
const MARGIN = 12;
const LINE_HEIGHT = 22;
const LEAST_WIDTH = 320;

/** Cells are square, but a very thin matrix still gets a few of them across. */
export function countInGrid(store: Store, resolution: number): Grid {
  const { shape, itype, row, col } = wholeTriplets(store);
  const side = Math.max(1, Math.max(...shape) / resolution);
  const [rows, cols] = shape.map((size) =>
    Math.max(Math.round(size / side), Math.min(size, Math.ceil(resolution / 16))),
  );
  const counts = new Float64Array(rows * cols);
  countCells({
    itype,
    n: row.length,
    row,
    col,
    height: shape[0] / rows,
    width: shape[1] / cols,
    gridRows: rows,
    gridCols: cols,
    counts,
  });
  return { rows, cols, counts, entries: row.length };
}

/** One path for each shade, by the logarithm of the count. It strokes each run of cells in a row as one line. */
function drawCells({ cols, counts }: Grid): string[] {
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  // The shades span the counts that occur, but at least a factor of 16, so that noise does not look like structure.
  const least = counts.reduce((a, b) => (b > 0 ? Math.min(a, b) : a), most / 16);
  const shadeOf = (count: number): number =>
    count === 0
      ? -1
      : Math.min(
          Math.floor((OPACITIES.length * Math.log(count / least)) / Math.log(most / least)),
          OPACITIES.length - 1,
        );
  const paths = OPACITIES.map(() => ({ steps: [] as string[], x: 0, y: 0 }));
  for (let begin = 0, end = 0; begin < counts.length; begin = end) {
    const shade = shadeOf(counts[begin]);
    end = begin + 1;
    while (end % cols !== 0 && shadeOf(counts[end]) === shade) end++;
    if (shade < 0) continue;
    const [path, x, y] = [paths[shade], begin % cols, Math.floor(begin / cols)];
    path.steps.push(`m${x - path.x} ${y - path.y}h${end - begin}`);
    [path.x, path.y] = [x + end - begin, y];
  }
  return paths.flatMap(({ steps }, shade) =>
    steps.length > 0 ? [`<path opacity="${OPACITIES[shade]}" d="M0 .5${steps.join("")}"/>`] : [],
  );
}

/** Text stays text. XML cannot hold control characters at all. */
function escapeXml(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function checkText(name: string, value: unknown): string {
  return escapeXml(checkString(`spy: ${name}`, value));
}

/** An SVG of where the matrix has entries. It stays below 100 KB by default, however many there are. */
export function spy(A: SparseMatrix, options?: SpyOptions): string {
  checkNoExtra("spy", arguments, 2, AFTER_OPTIONS);
  const {
    size = 512,
    resolution = 128,
    title = "",
    color = "#1d4ed8",
  } = checkOptions("spy", options, ["size", "resolution", "title", "color"]);
  if (checkInteger("spy: resolution", resolution, 1) > FINEST_RESOLUTION)
    throw argumentError("spy: resolution", resolution, `at most ${FINEST_RESOLUTION}`);
  const [heading, stroke, pixels] = [
    checkText("title", title),
    checkText("color", color),
    checkInteger("spy: size", size, 1),
  ];
  const store = storeOf("spy: A", A);
  const grid = countInGrid(store, resolution);
  const cell = pixels / Math.max(grid.rows, grid.cols, 1);
  const [boxWidth, boxHeight] = [Math.round(grid.cols * cell), Math.round(grid.rows * cell)];
  const top = MARGIN + (heading ? LINE_HEIGHT : 0);
  const [width, height] = [Math.max(boxWidth, LEAST_WIDTH) + 2 * MARGIN, top + boxHeight + LINE_HEIGHT + MARGIN];
  const left = Math.round((width - boxWidth) / 2);
  const caption = `${formatShape(store.shape)}, ${grid.entries} ${grid.entries === 1 ? "entry" : "entries"}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="sans-serif" font-size="13" text-anchor="middle">`,
    `<title>${heading || caption}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...(heading ? [`<text x="${width / 2}" y="${top - 8}" font-weight="bold">${heading}</text>`] : []),
    `<rect x="${left - 0.5}" y="${top - 0.5}" width="${boxWidth + 1}" height="${boxHeight + 1}" fill="none" stroke="#94a3b8"/>`,
    `<g transform="translate(${left} ${top}) scale(${cell})" fill="none" stroke="${stroke}" shape-rendering="crispEdges">`,
    ...drawCells(grid),
    "</g>",
    `<text x="${width / 2}" y="${top + boxHeight + LINE_HEIGHT - 2}" fill="#475569">${caption}</text>`,
    "</svg>\n",
  ].join("\n");
}
