// The graphs that the orderings work on.

import type { PatternArgument } from "../../backend/call.js";
import { symmetricGraph } from "../../backend/generated/kernels.js";
import type { IndexArray } from "../../dtype/raw.js";
import { allocateInts } from "./permutations.js";

/** An undirected graph, whose lists need not be sorted. */
export type Graph = PatternArgument;

export function graphOf(size: number, fill: (indptr: Int32Array) => IndexArray): Graph {
  const indptr = allocateInts(size + 1);
  return { itype: "int32", rows: size, cols: size, indptr, indices: fill(indptr) };
}

/** The graph in which entry (i, j) joins rowVertex[i] and colVertex[j], unless one of them is −1. */
export function joinVertices(a: PatternArgument, rowVertex: Int32Array, colVertex: Int32Array, size: number): Graph {
  return graphOf(size, (indptr) => symmetricGraph(a, rowVertex, colVertex, size, indptr));
}
