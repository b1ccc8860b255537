// A graph from edges whose ends have names. O(edges).

import { checkOptions, typeError } from "../arguments.js";
import { allocateArray } from "../backend/allocate.js";
import { counted } from "../counted.js";
import { NonzerosError } from "../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { allocateInts } from "../linalg/ordering/permutations.js";
import { type CSRMatrix, FAMILY } from "../matrix/classes/formats.js";
import { compress } from "../matrix/csr.js";
import { shapeError, shapeOf } from "../matrix/shape.js";
import { CompressedStore } from "../matrix/stores/compressed.js";
import { checkVector, WideStorage } from "../vector/given.js";
import type { VectorInput } from "../vector/types.js";
import { ANY_NUMBER, checkWeightList, type GraphOptions, isDirected } from "./checked-graph.js";
import { type Label, Numbering } from "./numbering.js";

/** The settings of `graphFromEdges`. */
export interface EdgeOptions extends GraphOptions {
  /** One for each edge. All are 1 by default. */
  readonly weights?: VectorInput;
}

/** What `graphFromEdges` gives. */
export interface GraphOfLabels<L extends Label = Label> {
  readonly matrix: CSRMatrix<"float64">;
  /** The name of each vertex. */
  readonly labels: L[];
}

const WHERE = "graphFromEdges";

function checkEnds(name: string, ends: unknown, count?: number): ArrayLike<unknown> {
  if (WideStorage.contents(ends)) throw typeError(`${WHERE}: ${name}`, ends, "an array of strings, numbers or bigints");
  const given = checkVector(`${WHERE}: ${name}`, ends);
  checkCount(name, given.length, count ?? given.length);
  return given.dtype ? given.raw : given.list;
}

function checkCount(name: string, length: number, count: number): void {
  if (length !== count) throw shapeError(WHERE, `${name} has ${counted(length, "entry")}, but sources has ${count}`);
}

function checkLabel(name: string, ends: ArrayLike<unknown>, edge: number): Label {
  const label = ends[edge];
  if (typeof label === "string" || typeof label === "bigint") return label;
  if (typeof label !== "number") throw typeError(`${WHERE}: ${name}[${edge}]`, label, "a string, a number or a bigint");
  if (Number.isNaN(label))
    throw new NonzerosError("ERR_ARGUMENT", `${WHERE}: ${name}[${edge}] is NaN, which names nothing`);
  return label;
}

/**
 * The graph with an edge from each of `sources` to its partner in `targets`. Vertices are numbered as they first
 * appear, and repeated edges are summed.
 */
export function graphFromEdges<S extends Label, T extends Label = S>(
  sources: ArrayLike<S>,
  targets: ArrayLike<T>,
  options?: EdgeOptions,
): GraphOfLabels<S | T> {
  checkNoExtra(WHERE, arguments, 3, AFTER_OPTIONS);
  const given = checkOptions(WHERE, options, ["weights", "directed"]);
  const directed = isDirected(WHERE, given);
  const from = checkEnds("sources", sources);
  const count = from.length;
  const to = checkEnds("targets", targets, count);
  const weights =
    given.weights === undefined ? null : checkWeightList(`${WHERE}: weights`, given.weights, ANY_NUMBER).weights;
  checkCount("weights", weights?.length ?? count, count);

  const room = directed ? count : 2 * count;
  const row = allocateInts(room);
  const col = allocateInts(room);
  const data = allocateArray(Float64Array, room, false);
  const numbering = new Numbering(count);
  let entries = 0;
  for (let edge = 0; edge < count; edge++) {
    const source = numbering.numberOf(checkLabel("sources", from, edge));
    const target = numbering.numberOf(checkLabel("targets", to, edge));
    const ways = directed || source === target ? 1 : 2;
    for (let way = 0; way < ways; way++, entries++) {
      row[entries] = way === 0 ? source : target;
      col[entries] = way === 0 ? target : source;
      data[entries] = weights ? weights[edge] : 1;
    }
  }

  const { labels } = numbering;
  const csr = compress({
    dtype: "float64",
    itype: "int32",
    shape: shapeOf(labels.length, labels.length),
    symmetry: "general",
    row: row.subarray(0, entries),
    col: col.subarray(0, entries),
    data: data.subarray(0, entries),
  });
  return { matrix: FAMILY.matrix(new CompressedStore("csr", csr)), labels: labels as (S | T)[] };
}
