import { checkFlag, checkOptions } from "../arguments.js";
import type { DType } from "../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { CSRMatrix } from "../matrix/classes/formats.js";
import { dropZeros } from "../matrix/csr.js";
import { formatShape, shapeError } from "../matrix/shape.js";
import { CompressedStore } from "../matrix/stores/compressed.js";
import { assemble } from "./assemble.js";
import type { PathOrBytes } from "./bytes/source.js";
import { load, rowsOf } from "./load.js";
import { checkReadOptions, type ReadOptions } from "./options.js";
import { undirectedEntries } from "./undirected.js";

const SHARED_OPTIONS = ["columns", "format", "layout", "member", "decimal", "dtype", "itype", "limits"] as const;

/** The settings of `readGraph`. */
export interface ReadGraphOptions<D extends DType = DType>
  extends Pick<ReadOptions<D>, (typeof SHARED_OPTIONS)[number]> {
  /** By default what the file says, and otherwise true. With false, each edge is mirrored. */
  readonly directed?: boolean;
  /** Whether an edge list's first line names its columns. By default its words and the lines below it decide. */
  readonly header?: boolean;
}

/** What `readGraph` gives. */
export interface LabelledGraph<D extends DType = DType> {
  /** Square. The entry (i, j) is the weight of the edge from i to j. */
  readonly matrix: CSRMatrix<D>;
  /** The label of each vertex of an edge list, or `null` for a format that numbers its vertices. */
  readonly labels: string[] | null;
  readonly directed: boolean;
}

function checkChoiceOfTwo(name: string, value: unknown): boolean | undefined {
  return value === undefined ? undefined : checkFlag(`readGraph: ${name}`, value, false);
}

/**
 * Reads a graph: an edge list, whose ids become `labels` in the order that they first appear, or any file that holds a
 * square matrix. An undirected graph is mirrored, and repeated edges are summed. Both columns of an edge list share
 * the one list of labels, so the same id in each is one vertex.
 *
 * In TypeScript, pass `{ dtype: "float64" }`. Otherwise the weights may be complex, and are not typed as numbers.
 */
export function readGraph<D extends DType = DType>(
  file: PathOrBytes,
  options?: ReadGraphOptions<D>,
): NoInfer<LabelledGraph<D>> {
  checkNoExtra("readGraph", arguments, 2, AFTER_OPTIONS);
  const given = checkOptions("readGraph", options, ["directed", "header", ...SHARED_OPTIONS]);
  const graph = { directed: checkChoiceOfTwo("directed", given.directed) };
  const header = checkChoiceOfTwo("header", given.header);
  const shared = Object.fromEntries(SHARED_OPTIONS.map((name) => [name, given[name]]));
  const loaded = load("readGraph", file, { ...checkReadOptions("readGraph", "sparse", shared), header, graph });

  const { shape, layout, symmetry } = loaded.header;
  if (shape[0] !== shape[1])
    throw shapeError("readGraph", `${loaded.file} holds a ${formatShape(shape)} matrix, but a graph's is square`);

  // A stored zero is an edge, but the zeros of a grid are not.
  let rows = rowsOf(loaded, false);
  if (layout === "array") rows = dropZeros(rows);

  const isMirrored = symmetry === "symmetric" || symmetry === "hermitian";
  const directed = graph.directed ?? !isMirrored;
  if (!directed && !isMirrored) rows = assemble(loaded, undirectedEntries(rows), "symmetric", false);
  return { matrix: new CSRMatrix(new CompressedStore("csr", rows)), labels: loaded.labels ?? null, directed };
}
