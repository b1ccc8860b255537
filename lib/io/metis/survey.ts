// The header of a METIS graph, and the pass over its lines that checks them against it.
// Karypis, "METIS: A Software Package for Partitioning Unstructured Graphs", on the graph file.

import { describe } from "../../arguments.js";
import { splitNeighbours } from "../../backend/generated/kernels.js";
import type { FieldProblem } from "../../backend/generated/shared.js";
import { counted } from "../../counted.js";
import { formatError } from "../format-error.js";
import { leadingComments } from "../text/comments.js";
import { wordAt } from "../text/passed-numbers.js";
import { lineAt, type TextReader } from "../text/reader.js";

export interface MetisHeader {
  readonly vertices: number;
  readonly edges: number;
  /** How many numbers about a vertex come before its neighbours. */
  readonly lead: number;
  readonly isWeighted: boolean;
  readonly line: number;
  readonly comments: string[];
}

/** Vertices, edges, and perhaps `fmt` and `ncon`. */
const HEADER = /^\s*(\d{1,15})\s+(\d{1,15})(?:\s+0*([01]{1,3})(?:\s+(\d{1,9}))?)?\s*(?:%.*)?$/;

export function isMetisHeader(line: string | undefined): boolean {
  return HEADER.test(line ?? "");
}

export function readMetisHeader(text: TextReader): MetisHeader {
  const { comments, next = "" } = leadingComments(text, "%");
  const [, vertices, edges, fmt = "0", ncon = "1"] = HEADER.exec(next) ?? [];
  if (vertices === undefined) {
    const reason = `${describe(next)} is not a METIS header, which has the vertices, the edges and perhaps fmt and ncon`;
    throw formatError(text.name, text.line, reason);
  }

  // The digits of fmt say whether there are sizes of vertices, weights of vertices and weights of edges.
  const [hasSize, hasVertexWeights, hasEdgeWeights] = Array.from(fmt.padStart(3, "0"), Number);
  const lead = hasSize + hasVertexWeights * Math.max(Number(ncon), 1);
  const isWeighted = hasEdgeWeights === 1;
  return { vertices: Number(vertices), edges: Number(edges), lead, isWeighted, line: text.line, comments };
}

function reasonFor(problem: FieldProblem, block: Uint8Array, offset: number, header: MetisHeader): string {
  const { vertices, lead, isWeighted } = header;
  const word = describe(wordAt(block, offset));
  if (problem === "extra")
    return `${describe(lineAt(block, offset))} follows the ${counted(vertices, "vertex")} that the METIS header declares`;
  if (problem === "not-a-number") return `${word} is not a number`;
  if (problem !== "missing") return `the neighbour ${word} is not one of the vertices 1 to ${vertices}`;

  const parts = [...(lead > 0 ? [`${counted(lead, "number")} about the vertex`] : []), "its neighbours"].join(
    " and then ",
  );
  return `the line is too short: the METIS header calls for ${parts}${isWeighted ? ", each with a weight" : ""}`;
}

/** Reads the lines below the header, and gives the number of neighbours that they list. */
export function countNeighbours(text: TextReader, header: MetisHeader): number {
  const { vertices, edges, lead, isWeighted, line } = header;
  const counting = { vertices, lead, isWeighted, room: 0, row: null, col: null, numbers: null };
  const total = { rows: 0, entries: 0, loops: 0 };

  for (let block = text.nextBlock(); block && total.entries <= 2 * edges; block = text.nextBlock()) {
    const found = splitNeighbours({ itype: "int64", n: block.length, text: block, firstRow: total.rows, ...counting });
    if (found.problem !== "ok")
      throw formatError(text.name, text.line + found.lines + 1, reasonFor(found.problem, block, found.offset, header));

    text.line += found.lines;
    total.rows += found.rows;
    total.entries += found.entries;
    total.loops += found.loops;
  }

  // A loop may be listed once. Editors drop the blank lines of the last vertices, if those have no neighbours.
  const hasAllEdges = total.entries === 2 * edges || total.entries + total.loops === 2 * edges;
  if (hasAllEdges && (total.rows === vertices || lead === 0)) return total.entries;

  const reason =
    total.rows < vertices && total.entries <= 2 * edges
      ? `${counted(vertices, "vertex")}, but ${total.rows} lines follow; is the file cut off?`
      : `${counted(edges, "edge")}, each to be listed at both its ends, but the lines list ${total.entries > 2 * edges ? "at least " : ""}${counted(total.entries, "neighbour")}`;
  throw formatError(text.name, line, `the METIS header declares ${reason}`);
}
