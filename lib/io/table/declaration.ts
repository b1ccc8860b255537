// The lines at the top of a table that say what it holds: our own comment, KONECT's, and the title that R prints.
import { type Shape, shapeOf } from "../../matrix/shape.js";
import type { Symmetry } from "../../matrix/symmetry.js";
import type { Field, FileHeader } from "../contents.js";
import { formatError } from "../format-error.js";
import type { Layout, ReadSettings } from "../options.js";
import type { Line, Row } from "./sample.js";

export interface Declaration {
  readonly author: "nonzeros" | "KONECT" | "R";
  readonly layout: Layout;
  readonly shape?: Shape;
  readonly field?: Field;
  readonly symmetry?: Symmetry;
  readonly indexBase?: number;
  /** The least number of lines that a whole file has. */
  readonly entries?: number;
  /** Whether rows and columns are the same vertices. */
  readonly isSquare?: boolean;
  /** Whether two lines may join the same vertices. */
  readonly repeatsEdges?: boolean;
}

const OURS = /^\s*"?#\s*shape=(\d+)x(\d+)\s+field=(real|complex|integer)\s+layout=(coordinate|array)\b/;

// Kunegis, "Handbook of Network Analysis", on the files out.*.
const KONECT_KIND =
  /^\W*%\s*(sym|asym|bip)\W+(unweighted|positive|dynamic|(?:multi)?(?:posweighted|weighted|signed))\W*$/;
const KONECT_SIZES = /^\W*%\s*(\d+)\W+(\d+)\W+(\d+)\W*$/;
const KONECT_CELLS_WITH_TIME = 4;

/** Of `summary(A)` in the package Matrix. The second letter of the class is `g` for general, or `s` for symmetric. */
const R_TITLE = /^\s*(\d+) x (\d+) sparse Matrix of class "[dn]([gs])[CRT]Matrix", with (\d+) entries/;

/** The comment that opens the tables that we write. It has no separator in it, so that spreadsheets leave it whole. */
export function formatDeclaration({ shape, field, layout }: Pick<FileHeader, "shape" | "field" | "layout">): string {
  return `# shape=${shape.join("x")} field=${field} layout=${layout}\n`;
}

export function parseOurDeclaration(line: string): Declaration | undefined {
  const [, rows, cols, field, layout] = OURS.exec(line.toLowerCase()) ?? [];
  if (rows === undefined) return undefined;

  const shape = shapeOf(Number(rows), Number(cols));
  return { author: "nonzeros", shape, field: field as Field, layout: layout as Layout };
}

function parseKonect(comments: readonly Line[], first: Row | undefined): Declaration | undefined {
  const at = comments.findIndex(({ text }) => KONECT_KIND.test(text.toLowerCase()));
  if (at < 0) return undefined;

  const [, kind, weights] = KONECT_KIND.exec(comments[at].text.toLowerCase()) ?? [];
  const isSquare = kind !== "bip";
  const declaration: Declaration = {
    author: "KONECT",
    layout: "coordinate",
    symmetry: kind === "sym" ? "symmetric" : "general",
    indexBase: 1,
    isSquare,
    repeatsEdges: /^(positive|dynamic|multi)/.test(weights) || first?.cells.length === KONECT_CELLS_WITH_TIME,
  };

  // The line of sizes is optional.
  const sizes = KONECT_SIZES.exec(comments[at + 1]?.text ?? "");
  if (!sizes) return declaration;

  const [edges, rows, cols] = sizes.slice(1).map(Number);
  const side = Math.max(rows, cols);
  // In a "positive" file, the third cell may count several edges.
  const mayMergeEdges = weights === "positive" && first?.cells.length !== 2;
  return {
    ...declaration,
    shape: isSquare ? shapeOf(side, side) : shapeOf(rows, cols),
    entries: mayMergeEdges ? undefined : edges,
  };
}

function parseRTitle({ text }: Line): Declaration | undefined {
  const [, rows, cols, structure, entries] = R_TITLE.exec(text) ?? [];
  if (rows === undefined) return undefined;

  return {
    author: "R",
    layout: "coordinate",
    shape: shapeOf(Number(rows), Number(cols)),
    symmetry: structure === "s" ? "symmetric" : "general",
    indexBase: 1,
    entries: Number(entries),
  };
}

/** A caller who gives the index base takes another program's file for a plain table. */
export function findDeclaration(
  top: { comments: readonly Line[]; above: readonly Row[]; first?: Row },
  { indexBase }: ReadSettings,
): Declaration | undefined {
  const ours = top.comments.map(({ text }) => parseOurDeclaration(text)).find(Boolean);
  if (ours || indexBase !== undefined) return ours;
  return parseKonect(top.comments, top.first) ?? top.above.map(parseRTitle).find(Boolean);
}

/** Refuses a file that has fewer lines than it declares. */
export function checkNotCutOff(
  file: string,
  declaration: Declaration | undefined,
  found: number,
  noun: "entries" | "edges",
): void {
  const declared = declaration?.entries ?? 0;
  if (found >= declared) return;
  throw formatError(file, undefined, `its header declares ${declared} ${noun}, but it has ${found}; is it cut off?`);
}
