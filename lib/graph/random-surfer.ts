// The walk whose steady state is PageRank, and its distribution as it goes.

import { allocateArray } from "../backend/allocate.js";
import type { PatternArgument } from "../backend/call.js";
import { rankStep, walkProbabilities } from "../backend/generated/kernels.js";
import { patternOf } from "../linalg/direct/analysis.js";
import { transpose } from "../matrix/operand.js";
import * as vec from "../vector/algebra/index.js";
import { copyValues, type Values } from "../vector/values.js";
import type { Workspace } from "../vector/workspace.js";
import type { WeightedGraph } from "./checked-graph.js";

/** The probability of following edge k of `incoming`, from vertex u, is shares[u] · probabilities[k]. */
export interface Walk {
  /** Row v has the edges into v. */
  readonly incoming: PatternArgument;
  /** `null` if all are 1. */
  readonly probabilities: Float64Array | null;
  /** 0 for a vertex that has no way out. */
  readonly shares: Float64Array;
}

/** If the edges `areAlike`, a step reads a third of the bytes. */
export function walkOn(graph: WeightedGraph, areAlike: boolean): Walk {
  const shares = allocateArray(Float64Array, graph.rows, false);
  const outgoing = areAlike ? null : allocateArray(Float64Array, graph.indices.length, false);
  walkProbabilities(graph, outgoing && graph.data, shares, outgoing);

  const incoming = transpose({ ...graph, data: outgoing ?? graph.data });
  return { incoming: patternOf(incoming), probabilities: outgoing && (incoming.data as Float64Array), shares };
}

const doublesOf = ({ raw }: Values): Float64Array => raw as Float64Array;

export class RandomSurfer {
  readonly #walk: Walk & { readonly landing: Float64Array | null };
  readonly #damping: number;
  readonly #ranks: Values;
  /** shares · ranks, and room for the next step's. */
  #sent: Values;
  #nextSent: Values;
  /** The sum of the ranks of the vertices that have a way out. */
  #linked = 0;

  /** It starts with a jump. `landing` has the probabilities of where jumps end, or is `null` if those are equal. */
  constructor(walk: Walk, damping: number, landing: Float64Array | null, space: Workspace) {
    const size = walk.incoming.rows;
    this.#walk = space.keep({ ...walk, landing });
    this.#damping = damping;
    this.#ranks = space.vector("float64", size);
    this.#sent = space.vector("float64", size);
    this.#nextSent = space.vector("float64", size);
    this.step();
  }

  /** Returns the 1-norm of the change in the ranks. */
  step(): number {
    const jumping = 1 - this.#damping * this.#linked;
    const { change, linked } = rankStep({
      ...this.#walk,
      damping: this.#damping,
      jump: this.#walk.landing ? jumping : jumping / this.#ranks.length,
      sent: doublesOf(this.#sent),
      ranks: doublesOf(this.#ranks),
      nextSent: doublesOf(this.#nextSent),
    });

    [this.#sent, this.#nextSent] = [this.#nextSent, this.#sent];
    this.#linked = linked;
    return change;
  }

  /**
   * Takes only 1 / (1 + damping) of a step. On a bipartite graph the ranks swing from side to side, by the eigenvalue
   * −damping, and this ends that at once. It never makes the error larger.
   */
  steady(): void {
    const kept = this.#damping / (1 + this.#damping);
    const ranks = copyValues(this.#ranks);
    const linked = this.#linked;
    this.step();

    vec.combine(this.#ranks, kept, ranks, 1 - kept);
    vec.combine(this.#sent, kept, this.#nextSent, 1 - kept);
    this.#linked = kept * linked + (1 - kept) * this.#linked;
  }

  ranks(): Float64Array {
    return doublesOf(copyValues(this.#ranks));
  }
}
