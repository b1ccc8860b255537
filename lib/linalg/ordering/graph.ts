// The graphs that the orderings work on.

import type { PatternArgument } from "../../backend/call.js";
import { nodeGraph, symmetricGraph } from "../../backend/generated/kernels.js";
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

/** The graph of a symmetric pattern, with each `size` consecutive rows as one vertex. It is faster than `joinVertices`. */
export function graphOfSymmetric(a: PatternArgument, size = 1): Graph {
  const vertices = a.rows / size;
  return graphOf(vertices, (indptr) => nodeGraph(a, size, vertices, indptr));
}
