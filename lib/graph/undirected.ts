// The graph in which every edge goes both ways. Where there is an edge each way already, lengths compete and amounts add.

import { keepLighter } from "../backend/generated/kernels.js";
import { type Csr, withValues } from "../matrix/csr.js";
import { type Operand, operandOf, overlay, transpose, transposed } from "../matrix/operand.js";
import { addOperands } from "../matrix/operations/binary.js";
import { allocateValues, rawScalar } from "../vector/values.js";
import { rowsOf, type WeightedGraph, withSmallIndices } from "./checked-graph.js";

/** For an algorithm that reads no weight. */
export function edgesOf(where: string, a: Operand, isDirected: boolean): Csr {
  if (isDirected || a.csr.symmetry !== "general") return rowsOf(where, a);
  return withSmallIndices(where, overlay(a.csr, transpose(a.csr)));
}

export function withShorterEdges(where: string, graph: WeightedGraph): WeightedGraph {
  const both = edgesOf(where, operandOf(graph), false) as WeightedGraph;
  keepLighter(both, both.data);
  return both;
}

/** A + Aᵀ, for a floating dtype. Stored zeros stay. */
export function withSummedEdges(where: string, a: Csr): Csr {
  const edges = operandOf(a);
  return rowsOf(where, addOperands(edges, rawScalar(a.dtype, 1), transposed(edges), a.dtype));
}

/** With an edge of no weight against each edge that has no opposite. */
export function withReverseEdges(where: string, graph: WeightedGraph): WeightedGraph {
  const weightless = withValues(graph, allocateValues("float64", graph.indices.length));
  return withSmallIndices(where, overlay(graph, transpose(weightless))) as WeightedGraph;
}
