// From a user's matrix and vertices to the records that the graph algorithms work on.

import { argumentError, checkFlag, typeError } from "../arguments.js";
import { weightRange } from "../backend/generated/kernels.js";
import { isComplex, isInteger } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { storeOf } from "../matrix/classes/store-of.js";
import { type Csr, withDType, withIType } from "../matrix/csr.js";
import { INT32_MAX, ownIndices } from "../matrix/indices.js";
import { type Operand, operandOf, positionAt, promoted, wholeRows } from "../matrix/operand.js";
import { checkIndex, checkSquare, formatShape } from "../matrix/shape.js";
import type { Store } from "../matrix/stores/store.js";
import { checkVector, isVector, valuesOf } from "../vector/given.js";
import { castValues } from "../vector/values.js";

/** The setting that most graph algorithms share. */
export interface GraphOptions {
  /** With `false`, every edge goes both ways. A symmetric matrix does not need that. */
  readonly directed?: boolean;
}

/** General storage with `int32` indices and `float64` weights, which may be the user's live ones. */
export interface WeightedGraph extends Csr {
  readonly data: Float64Array;
}

export interface Bounds {
  readonly least: number;
  readonly greatest: number;
}

/** Which weights an algorithm takes. None takes NaN. */
export interface WeightRule extends Bounds {
  /** For the message. */
  readonly expected: string;
}

export const ANY_NUMBER: WeightRule = { least: -Infinity, greatest: Infinity, expected: "a number" };
export const LENGTHS: WeightRule = {
  least: -Number.MAX_VALUE,
  greatest: Infinity,
  expected: "a number above -Infinity",
};

export function isDirected(where: string, { directed }: GraphOptions): boolean {
  return checkFlag(`${where}: directed`, directed, true);
}

function checkSize(where: string, size: number, what: string): void {
  if (size >= INT32_MAX) throw new NonzerosError("ERR_LIMIT", `${where}: A ${what}, but the limit is 2^31 - 2`);
}

/** Any matrix whose rows and columns `int32` can count. */
export function checkStructure(where: string, A: unknown): Store {
  const store = storeOf(`${where}: A`, A);
  checkSize(where, Math.max(...store.shape), `is ${formatShape(store.shape)}`);
  return store;
}

export function checkSquareStructure(where: string, A: unknown): Store {
  const store = checkStructure(where, A);
  checkSquare(where, store.shape);
  return store;
}

export function checkReal(where: string, store: Store): Operand {
  if (isComplex(store.dtype))
    throw new NonzerosError(
      "ERR_TYPE",
      `${where}: A is ${store.dtype}, but weights must be real; A.abs() has real ones`,
    );
  return store.operand();
}

export function withSmallIndices(where: string, a: Csr): Csr {
  checkSize(where, a.indices.length, `has ${a.indices.length} entries`);
  return withIType(a, "int32");
}

/** The whole matrix by rows, with `int32` indices. */
export function rowsOf(where: string, a: Operand): Csr {
  return withSmallIndices(where, wholeRows(a));
}

/** `refused` is the first weight that the rule does not allow, or −1. */
function surveyWeights(weights: Float64Array, length: number, rule: WeightRule): Bounds & { refused: number } {
  const { least, greatest, nans } = weightRange(length, weights);
  const areAllowed = nans === 0 && least >= rule.least && greatest <= rule.greatest;
  const refused = areAllowed ? -1 : weights.findIndex((weight) => !(weight >= rule.least && weight <= rule.greatest));
  return { least, greatest, refused };
}

/** A vector of weights, which may share the caller's memory. */
export function checkWeightList(where: string, list: unknown, rule: WeightRule): Bounds & { weights: Float64Array } {
  const given = checkVector(where, list);
  if (given.dtype && isComplex(given.dtype)) throw typeError(where, list, "real");
  const weights = (given.dtype ? castValues(given, "float64") : valuesOf(where, given, "float64")).raw as Float64Array;

  const { refused, ...bounds } = surveyWeights(weights, given.length, rule);
  if (refused >= 0) throw argumentError(`${where}[${refused}]`, weights[refused], rule.expected);
  return { weights, ...bounds };
}

/** The bounds of the weights, once it is sure that the rule allows them all. */
export function checkWeights(where: string, a: Operand, rule: WeightRule): Bounds {
  const { csr } = a;
  checkSize(where, csr.indices.length, `has ${csr.indices.length} entries`);
  const weights = withDType(csr, "float64").data as Float64Array;
  const { refused: at, ...bounds } = surveyWeights(weights, csr.indices.length, rule);
  if (at < 0) return bounds;

  const [row, column] = positionAt(a, at);
  const message = `${where}: the weight A(${row}, ${column}) is ${weights[at]}, but must be ${rule.expected}`;
  throw new NonzerosError("ERR_ARGUMENT", message, { row, column });
}

/** For an algorithm that reads no weight. It is still as it is stored. */
export function checkEdges(where: string, A: unknown): Operand {
  const edges = checkReal(where, checkSquareStructure(where, A));
  if (!isInteger(edges.csr.dtype)) checkWeights(where, edges, ANY_NUMBER);
  return edges;
}

export function weightedRows(where: string, a: Operand): WeightedGraph {
  return rowsOf(where, promoted(a, "float64")) as WeightedGraph;
}

export function checkWeightedGraph(where: string, A: unknown, rule: WeightRule): Bounds & { graph: WeightedGraph } {
  const graph = weightedRows(where, checkReal(where, checkSquareStructure(where, A)));
  return { graph, ...checkWeights(where, operandOf(graph), rule) };
}

export function checkVertex(where: string, vertex: unknown, size: number): number {
  return checkIndex(where, vertex, size, "vertex");
}

/** A list of vertices, or a single one. */
export function checkVertices(where: string, vertices: unknown, size: number): Int32Array {
  if (isVector(vertices)) return ownIndices(where, checkVector(where, vertices), "int32", size, "vertex") as Int32Array;
  if (typeof vertices === "number" || typeof vertices === "bigint")
    return Int32Array.of(checkVertex(where, vertices, size));
  throw typeError(where, vertices, "a vertex or an array of vertices");
}
