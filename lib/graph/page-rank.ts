// PageRank by the power iteration: Page, Brin, Motwani and Winograd, "The PageRank citation ranking" (1999). A step costs
// O(edges), and shrinks the error's 1-norm by the damping d at least. So a step that changes the ranks by δ leaves an
// error of at most δ · d / (1 − d).

import { argumentError, checkInteger, checkNonNegative, checkOptions } from "../arguments.js";
import { checkpoint, enterPhase } from "../backend/control.js";
import { counted } from "../counted.js";
import { NonzerosError } from "../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { valuesIn, withValues } from "../matrix/csr.js";
import { shapeError } from "../matrix/shape.js";
import * as vec from "../vector/algebra/index.js";
import type { VectorInput } from "../vector/types.js";
import { copyValues, readValue } from "../vector/values.js";
import { withWorkspace } from "../vector/workspace.js";
import {
  checkWeightedGraph,
  checkWeightList,
  type GraphOptions,
  isDirected,
  type WeightedGraph,
  type WeightRule,
} from "./checked-graph.js";
import { RandomSurfer, walkOn } from "./random-surfer.js";
import { withSummedEdges } from "./undirected.js";

/** The settings of `pageRank`. */
export interface PageRankOptions extends GraphOptions {
  /** The probability of following an edge instead of jumping. It is below 1, and 0.85 by default. */
  readonly damping?: number;
  /** A jump lands on each vertex in proportion to its number here. All are alike by default. */
  readonly personalization?: VectorInput;
  /** The most that the ranks' errors may add up to. 1e-10 by default. */
  readonly rtol?: number;
  /** 10,000 by default. */
  readonly maxIterations?: number;
}

/** What `pageRank` gives. */
export interface PageRankResult {
  /** Their sum is 1. */
  readonly ranks: Float64Array;
  /** Whether their error is sure to be within `rtol`. */
  readonly converged: boolean;
  readonly iterations: number;
}

const PROPORTIONS: WeightRule = { least: 0, greatest: Number.MAX_VALUE, expected: "finite, and at least 0" };
/** What the rounding of one step may add to the error. */
const STEP_ROUNDING = 4 * Number.EPSILON;
const STEADYING_PERIOD = 16;

/** The probabilities of landing on each vertex. */
function checkLanding(personalization: unknown, size: number): Float64Array {
  const where = "pageRank: personalization";
  const { weights, greatest } = checkWeightList(where, personalization, PROPORTIONS);
  if (weights.length !== size)
    throw shapeError(
      "pageRank",
      `personalization has ${counted(weights.length, "entry")}, but the graph has ${counted(size, "vertex")}`,
    );
  if (greatest === 0) throw new NonzerosError("ERR_ARGUMENT", `${where} is all zeros, so a jump has nowhere to land`);

  const landing = copyValues({ dtype: "float64", raw: weights, length: size });
  vec.divideBy(landing, greatest);
  vec.divideBy(landing, Number(readValue(vec.sum(landing), 0)));
  return landing.raw as Float64Array;
}

/** Only the weights' proportions count, so they are halved if their sums could overflow. */
function bothWays(graph: WeightedGraph, greatest: number): WeightedGraph {
  const halved = 2 * greatest === Infinity ? withValues(graph, vec.shifted(valuesIn(graph), -1)) : graph;
  return withSummedEdges("pageRank", halved) as WeightedGraph;
}

function iterate(surfer: RandomSurfer, damping: number, rtol: number, maxIterations: number): PageRankResult {
  let iterations = 0;
  let converged = false;
  let best = { change: Infinity, iterations };

  // Only rounding can keep the change from falling at each step.
  const isStalled = (): boolean => iterations - best.iterations > 2 * STEADYING_PERIOD;

  enterPhase("iterating");
  while (!converged && !isStalled() && iterations < maxIterations) {
    checkpoint(iterations, maxIterations);
    iterations++;
    if (iterations % STEADYING_PERIOD === 0) {
      surfer.steady();
      continue;
    }

    const change = surfer.step();
    converged = damping * change + STEP_ROUNDING <= rtol * (1 - damping);
    if (change < best.change) best = { change, iterations };
  }
  return { ranks: surfer.ranks(), converged, iterations };
}

/**
 * The share of its time that a random walk spends at each vertex. It follows edges, loops too, in proportion to their
 * weights. With probability 1 − `damping`, or at a vertex with no edges out, it jumps instead.
 */
export function pageRank(A: SparseMatrix, options?: PageRankOptions): PageRankResult {
  const where = "pageRank";
  checkNoExtra(where, arguments, 2, AFTER_OPTIONS);
  const given = checkOptions(where, options, ["damping", "personalization", "rtol", "maxIterations", "directed"]);
  const { damping = 0.85, personalization } = given;
  if (typeof damping !== "number" || !(damping >= 0 && damping < 1))
    throw argumentError(`${where}: damping`, damping, "at least 0 and below 1");
  const rtol = checkNonNegative(`${where}: rtol`, given.rtol ?? 1e-10);
  const maxIterations = checkInteger(`${where}: maxIterations`, given.maxIterations ?? 10_000, 0);
  const directed = isDirected(where, given);

  const { graph, least, greatest } = checkWeightedGraph(where, A, PROPORTIONS);
  const landing = personalization === undefined ? null : checkLanding(personalization, graph.rows);
  if (graph.rows === 0) return { ranks: new Float64Array(0), converged: true, iterations: 0 };

  const walk = directed ? walkOn(graph, least > 0 && least === greatest) : walkOn(bothWays(graph, greatest), false);
  return withWorkspace((space) =>
    iterate(new RandomSurfer(walk, damping, landing, space), damping, rtol, maxIterations),
  );
}
