// Finds that a graph's vertices come in nodes: runs of consecutive unknowns with much the same neighbours, as in
// elasticity. Entries that cancel leave their lists unequal, so the kernels' exact compression would miss them.

import { type Graph, graphOfSymmetric } from "./graph.js";

/** The graph of the nodes, each of which is `size` vertices of the given graph. */
export interface Nodes {
  readonly graph: Graph;
  readonly size: number;
}

const SIZES = [6, 5, 4, 3, 2];
const LEAST_VERTICES = 1000;
const SAMPLES = 24;
const LEAST_DENSITY = 0.55;
/** Blocks that straddle true nodes are far emptier. In a band or a full stencil, they are as dense wherever they begin. */
const GAIN_OVER_SHIFTED = 1.25;
/** Each divisor of the true size is as dense as that size is, so a smaller one must do clearly better. */
const LEAST_GAIN = 1.05;

/** The share of the size × size blocks that the entries fill, in a sample of nodes. They begin at vertex `shift`. */
function blockDensity({ rows, indptr, indices }: Graph, size: number, shift: number): number {
  let entries = 0;
  let blocks = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    // Even steps could fall in with a grid's period.
    const node = Math.floor(((((sample + 1) ** 2 * (Math.sqrt(5) - 1)) / 2) % 1) * (rows / size - 1));
    const first = node * size + shift;
    const neighbours = (indices as Int32Array).subarray(Number(indptr[first]), Number(indptr[first + size]));

    // The graph leaves out the diagonal.
    entries += neighbours.length + size;
    blocks += new Set(neighbours.map((vertex) => Math.floor((vertex - shift) / size))).add(node).size;
  }
  return entries / (blocks * size * size);
}

function nodeSize(graph: Graph): number {
  let best = { size: 1, density: LEAST_DENSITY / LEAST_GAIN };
  if (graph.rows < LEAST_VERTICES) return best.size;

  for (const size of SIZES.filter((each) => graph.rows % each === 0)) {
    const density = blockDensity(graph, size, 0);
    if (density <= LEAST_GAIN * best.density) continue;
    if (density > GAIN_OVER_SHIFTED * blockDensity(graph, size, 1)) best = { size, density };
  }
  return best.size;
}

export function nodesOf(graph: Graph): Nodes {
  const size = nodeSize(graph);
  return { graph: size === 1 ? graph : graphOfSymmetric(graph, size), size };
}
