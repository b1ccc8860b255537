// Weak components by disjoint sets, and strong ones by Tarjan's search, which the LU factorization uses too. O(edges).

import { checkChoice, checkOptions } from "../arguments.js";
import type { PatternArgument } from "../backend/call.js";
import { strongComponents, weakComponents } from "../backend/generated/kernels.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { allocateInts } from "../linalg/ordering/permutations.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { checkEdges, type GraphOptions, isDirected, rowsOf, withSmallIndices } from "./checked-graph.js";

/** The settings of `connectedComponents`. */
export interface ComponentOptions extends GraphOptions {
  /** In a `"strong"` component, each vertex has a path to each other. A `"weak"` one, the default, ignores direction. */
  readonly connection?: "weak" | "strong";
}

/** What `connectedComponents` gives. */
export interface Components {
  readonly count: number;
  /** Each vertex's component, from 0. */
  readonly labels: Int32Array;
}

/** `order` lists the vertices by their labels. No edge leads to a lower label. */
export function strongComponentsOf(graph: PatternArgument): Components & { order: Int32Array } {
  const labels = allocateInts(graph.rows);
  const order = allocateInts(graph.rows);
  const starts = strongComponents(graph, null, labels, order);
  return { count: starts.length - 1, labels, order };
}

/**
 * The connected parts of a graph. Weak components are numbered in the order of their least vertices, and strong ones so
 * that no edge leads to a lower number.
 */
export function connectedComponents(A: SparseMatrix, options?: ComponentOptions): Components {
  const where = "connectedComponents";
  checkNoExtra(where, arguments, 2, AFTER_OPTIONS);
  const given = checkOptions(where, options, ["connection", "directed"]);
  const connection = checkChoice(`${where}: connection`, given.connection ?? "weak", ["weak", "strong"]);
  const isStrong = isDirected(where, given) && connection === "strong";
  const edges = checkEdges(where, A);

  if (isStrong && edges.csr.symmetry === "general") {
    const { count, labels } = strongComponentsOf(rowsOf(where, edges));
    return { count, labels };
  }

  // Direction plays no part, so the record serves as it is stored.
  const labels = allocateInts(edges.csr.rows);
  return { count: weakComponents(withSmallIndices(where, edges.csr), labels), labels };
}
