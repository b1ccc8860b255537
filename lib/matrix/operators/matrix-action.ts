// The products with one matrix of an expression.
import { hasRoomFor } from "../../backend/allocate.js";
import { ORDINARY_MEMORY } from "../../vector/workspace.js";
import { isTooLong } from "../csr.js";
import { AS_IS, type Flags, flip, type Operand, promoted } from "../operand.js";
import { multiplyOnce, multiplyVector, planOf } from "../operations/product.js";
import { type Layout, layoutFor, multiplyPacked } from "../packed/layout.js";
import { storeAs } from "../stores/convert.js";
import type { Store } from "../stores/store.js";
import {
  checkedStore,
  type Expression,
  matrixNode,
  type NodeOf,
  type OperatorAction,
  type Setting,
} from "./expression.js";

/** Packing costs about as much as so many products save, so a method that has done these is likely to repay it. */
const PRODUCTS_BEFORE_PACKING = 16;
/** A smaller matrix's products are too short to repay the fixed costs. */
const LEAST_ENTRIES_TO_PACK = 2 ** 16;
/** Packing holds the matrix, its transpose and the layout at once, and a solver needs room of its own. */
const ROOM_FOR_PACKING = 6;

/** A layout has something for each row, which a matrix of very few entries would not repay. */
function isPackable({ csr }: Operand): boolean {
  return !isTooLong(Math.max(csr.rows, csr.cols), csr.indices.length);
}

/** The snapshot's layout for these flags, made on first need. */
function layoutOf({ store, layouts = [] }: NodeOf<"matrix">, flags: Flags): Layout {
  const at = 2 * Number(flags.transposed) + Number(flags.conjugated);
  layouts[at] ??= layoutFor(flip(store.operand(), flags));
  return layouts[at];
}

/** A copy of the matrix that nothing can change, and that can so keep layouts of its values. */
export function snapshotNode(source: Store): Expression {
  const operand = source.operand();
  const store = storeAs(operand.transposed ? "csc" : "csr", operand);
  if (!isPackable(operand)) return matrixNode(store);

  const node = { ...matrixNode(store), layouts: [null, null, null, null] } as NodeOf<"matrix">;
  layoutOf(node, AS_IS);
  return node;
}

/** It starts on the matrix as it is stored, and packs that once the products pay for it. */
function packingAction(a: Operand): OperatorAction {
  let products = 0;
  let layout: Layout | undefined;
  return {
    apply(x, y) {
      products++;
      if (products === PRODUCTS_BEFORE_PACKING + 1) layout = layoutFor(a);
      if (layout) multiplyPacked(layout, x.raw, y.raw);
      else multiplyVector(a, x.raw, y.raw);
    },
  };
}

export function matrixAction(node: NodeOf<"matrix">, { dtype, flags, space, isUsedOnce }: Setting): OperatorAction {
  if (node.layouts && dtype === node.dtype) {
    const layout = space.keep(layoutOf(node, flags));
    return { apply: (x, y) => multiplyPacked(layout, x.raw, y.raw) };
  }

  const given = flip(checkedStore(node).operand(), flags);
  if (isUsedOnce)
    return { apply: (x, y) => multiplyOnce(given, dtype, { x: x.raw, y: y.raw, alpha: null, beta: null }) };

  const live = promoted(given, dtype);
  const { indices, data } = live.csr;
  const mayPack = space === ORDINARY_MEMORY && indices.length >= LEAST_ENTRIES_TO_PACK && isPackable(live);
  if (mayPack && hasRoomFor(ROOM_FOR_PACKING * (indices.byteLength + data.byteLength))) return packingAction(live);

  // The plan is made first, so that the workspace keeps it too.
  planOf(live.csr);
  const a = { ...live, csr: space.keep(live.csr) };
  return { apply: (x, y) => multiplyVector(a, x.raw, y.raw) };
}
