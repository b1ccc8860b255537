// The aggregates of one level, and the tentative prolongator that is constant, or rigid, on each.

import {
  aggregateNodes,
  orthonormalizeAggregates,
  rateCouplings,
  spreadAggregates,
} from "../../backend/generated/kernels.js";
import { type Csr, dropZeros, makeCsr, valuesIn, withValues } from "../../matrix/csr.js";
import { operandOf, transpose } from "../../matrix/operand.js";
import { matmulOperands } from "../../matrix/operations/binary.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateOutput, copyValues, type Values } from "../../vector/values.js";
import { allocateInts, identityOrder } from "../ordering/permutations.js";
import { type Level, levelOf } from "./level.js";

/** The vectors that a level's matrix nearly annuls. Each node has `block` consecutive unknowns. */
export interface NearNull {
  /** For each unknown in turn, its value in each of the `modes` vectors. */
  readonly values: Values;
  readonly modes: number;
  readonly block: number;
}

export interface Aggregation {
  readonly tentative: Csr;
  readonly coarse: NearNull;
  /** Of each entry of the matrix, if a node is one unknown. */
  readonly strength?: Uint8Array;
}

/** A coupling is strong from this share of the largest in its row. Stretched bilinear elements need more than a quarter. */
const SCALAR_THRESHOLD = 0.3;
const BLOCK_THRESHOLD = 0.2;

export function product(a: Csr, b: Csr): Csr {
  return matmulOperands(operandOf(a), operandOf(b), a.dtype).csr;
}

interface Groups {
  /** For each node, or −1. */
  readonly aggregate: Int32Array;
  readonly count: number;
}

function spread({ dtype }: Csr, { aggregate, count }: Groups, block: number, near?: NearNull): Csr {
  const { modes = 1, values } = near ?? {};
  const nodes = aggregate.length;
  const arrays = spreadAggregates(dtype, nodes, block, modes, aggregate, values?.raw ?? null);
  return makeCsr({ dtype, itype: "int32" }, nodes * block, count * modes, arrays);
}

/** The matrix that has the sum of the magnitudes of each block. */
function nodeLevel(a: Csr, block: number): Level {
  const magnitudes = withValues(a, vec.partOf("abs", valuesIn(a)));
  const count = a.rows / block;
  const nodeOf = spread(magnitudes, { aggregate: identityOrder(count), count }, block);
  return levelOf(product(product(transpose(nodeOf), magnitudes), nodeOf), false);
}

/** Nothing if no node has a strong neighbour. */
export function aggregate(level: Level, near: NearNull): Aggregation | undefined {
  const { modes, block } = near;
  const { dtype } = level.a;
  const { a: graph, inverse } = block > 1 ? nodeLevel(level.a, block) : level;
  const isScalar = block === 1 && modes === 1;
  const strength = new Uint8Array(graph.indices.length);
  const threshold = block > 1 ? BLOCK_THRESHOLD : SCALAR_THRESHOLD;
  rateCouplings(graph, inverse.raw, isScalar ? near.values.raw : null, threshold, strength);

  const labels = allocateInts(graph.rows);
  const groups = { aggregate: labels, count: aggregateNodes(graph, strength, labels) };
  if (groups.count === 0) return undefined;

  const members = transpose(spread(level.a, groups, block));
  const orthonormal = copyValues(near.values);
  const coarse = allocateOutput(dtype, groups.count * modes * modes);
  orthonormalizeAggregates(dtype, members, modes, orthonormal.raw, coarse.raw);
  return {
    tentative: dropZeros(spread(level.a, groups, block, { ...near, values: orthonormal })),
    coarse: { values: coarse, modes, block: modes },
    strength: isScalar ? strength : undefined,
  };
}
