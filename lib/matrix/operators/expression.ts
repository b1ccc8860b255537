// A linear map as a tree of plain nodes. Sums and products are kept flat, so a long chain makes no deep tree.

import { promote } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import type { Scalar } from "../../vector/element.js";
import type { Vector, VectorInput } from "../../vector/types.js";
import type { Values } from "../../vector/values.js";
import type { Workspace } from "../../vector/workspace.js";
import { combineFlags, type Flags } from "../operand.js";
import type { Layout } from "../packed/layout.js";
import { formatShape, isSameShape, type Shape, shapeError, shapeOf } from "../shape.js";
import type { Store } from "../stores/store.js";

export type VectorFunction = (x: Vector) => VectorInput;

/** An expression in one dtype, with its conversions done and its scratch allocated. */
export interface OperatorAction {
  /** y = A·x. They do not overlap, and they may be in a workspace. */
  apply(x: Values, y: Values): void;
  /** Its diagonal, if that is all that it has: a solver can then fuse it into another pass. */
  readonly diagonal?: Values;
}

/** How an expression is to be applied. */
export interface Setting {
  readonly dtype: DType;
  readonly flags: Flags;
  /** Where the action keeps its operands and its scratch. */
  readonly space: Workspace;
  /** Whether the action is for one product, which would not repay a copy of a matrix in a wider dtype. */
  readonly isUsedOnce?: boolean;
}

/** Factors that stand for an inverse, which the solvers know how to apply. */
export interface Preparable {
  prepare(setting: Setting): OperatorAction;
}

type Node =
  // A snapshot has `layouts`: those of A, its conjugate, its transpose and its adjoint, as far as they have been needed.
  | { readonly kind: "matrix"; readonly store: Store; readonly layouts?: (Layout | null)[] }
  | { readonly kind: "diagonal"; readonly values: Values }
  | { readonly kind: "function"; readonly matvec: VectorFunction; readonly rmatvec?: VectorFunction }
  | { readonly kind: "inverse"; readonly inverse: Preparable }
  | { readonly kind: "flipped"; readonly inner: Expression; readonly flags: Flags }
  | { readonly kind: "scaled"; readonly inner: Expression; readonly factor: Scalar; readonly negated: boolean }
  | { readonly kind: "sum"; readonly terms: readonly Expression[] }
  | { readonly kind: "product"; readonly factors: readonly Expression[] };

/** How many levels and nodes a tree has. A shared node counts each time that it is applied. */
interface Extent {
  readonly depth: number;
  readonly nodes: number;
}

/** A leaf has no `extent`. */
export type Expression = Node & { readonly shape: Shape; readonly dtype: DType; readonly extent?: Extent };
export type NodeOf<K extends Node["kind"]> = Extract<Expression, { kind: K }>;

/** The walks are recursive, and keep an action for each node. Past these, they would exhaust the stack or the heap. */
const MOST: Extent = { depth: 500, nodes: 100_000 };
const LEAF: Extent = { depth: 0, nodes: 1 };

/** Of a node over these. One of the kind `flattened` gives up its children to it. */
function extentOver(children: readonly Expression[], flattened?: Node["kind"]): Extent {
  let [depth, nodes] = [0, 1];
  for (const { kind, extent = LEAF } of children) {
    const merged = Number(kind === flattened);
    depth = Math.max(depth, extent.depth + 1 - merged);
    nodes += extent.nodes - merged;
  }
  if (depth <= MOST.depth && nodes <= MOST.nodes) return { depth, nodes };
  const excess = depth > MOST.depth ? `be nested over ${MOST.depth} deep` : `have over ${MOST.nodes} parts`;
  throw new NonzerosError(
    "ERR_LIMIT",
    `LinearOperator: the expression would ${excess}; form a part with toCSR(), or write the loop in operator()`,
  );
}

export function matrixNode(store: Store): Expression {
  return { kind: "matrix", store, shape: store.shape, dtype: store.dtype };
}

/** The store, unless it is an LL matrix that has been resized since the node was made. */
export function checkedStore({ store, shape }: NodeOf<"matrix">): Store {
  if (isSameShape(store.shape, shape)) return store;
  throw shapeError(
    "LinearOperator",
    `its matrix was ${formatShape(shape)}, but has been resized to ${formatShape(store.shape)}`,
  );
}

export function flippedShape({ shape }: Expression, { transposed }: Flags): Shape {
  return transposed ? shapeOf(shape[1], shape[0]) : shape;
}

export function flippedNode(node: Expression, change: Flags): Expression {
  const [inner, flags] = node.kind === "flipped" ? [node.inner, combineFlags(node.flags, change)] : [node, change];
  return {
    kind: "flipped",
    inner,
    flags,
    shape: flippedShape(inner, flags),
    dtype: inner.dtype,
    extent: extentOver([inner]),
  };
}

/** ±factor·inner. The sign is applied in the dtype of the product, where it cannot wrap too early. */
export function scaledNode(inner: Expression, dtype: DType, factor: Scalar, negated = false): Expression {
  return { kind: "scaled", inner, factor, negated, shape: inner.shape, dtype, extent: extentOver([inner]) };
}

export function sumNode(a: Expression, b: Expression): Expression {
  const extent = extentOver([a, b], "sum");
  const [left, right] = [a, b].map((node) => (node.kind === "sum" ? node.terms : [node]));
  return { kind: "sum", terms: left.concat(right), shape: a.shape, dtype: promote(a.dtype, b.dtype), extent };
}

export function productNode(a: Expression, b: Expression): Expression {
  const extent = extentOver([a, b], "product");
  const [left, right] = [a, b].map((node) => (node.kind === "product" ? node.factors : [node]));
  const shape = shapeOf(a.shape[0], b.shape[1]);
  return { kind: "product", factors: left.concat(right), shape, dtype: promote(a.dtype, b.dtype), extent };
}

/** The factors in the order in which they meet a vector. */
export function factorsInTurn({ factors }: NodeOf<"product">, { transposed }: Flags): readonly Expression[] {
  return transposed ? factors : factors.toReversed();
}
