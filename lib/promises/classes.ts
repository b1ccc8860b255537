// The classes that can cross to another thread: each as the plain contents from which it is made again.

import { BlockFactors } from "../linalg/direct/blocks/block-factors.js";
import { factorizationOf, stateOf } from "../linalg/direct/factorization.js";
import { FrontalFactors } from "../linalg/direct/fronts.js";
import { LeastSquares } from "../linalg/direct/qr/least-squares.js";
import { QrSolver } from "../linalg/direct/qr/qr-solver.js";
import { SquareSolver } from "../linalg/direct/square-solver.js";
import { Multigrid } from "../linalg/multigrid/amg.js";
import { Cycle } from "../linalg/multigrid/cycle.js";
import { IncompleteInverse } from "../linalg/preconditioners/incomplete-inverse.js";
import { FAMILY } from "../matrix/classes/formats.js";
import { expressionOf, LinearOperator } from "../matrix/classes/linear-operator.js";
import { isSparse, storeOf } from "../matrix/classes/store-of.js";
import { DenseMatrix, denseOf } from "../matrix/dense-matrix.js";
import { Dense } from "../matrix/dense-record.js";
import { storedRows } from "../matrix/operand.js";
import { shapeOf } from "../matrix/shape.js";
import { CompressedStore } from "../matrix/stores/compressed.js";
import { ProxyStore } from "../matrix/stores/proxy.js";
import { Store } from "../matrix/stores/store.js";
import { TripletStore } from "../matrix/stores/triplets.js";
import { Float128, float128Of, roundInput } from "../vector/float128.js";
import { checkVector, WideStorage } from "../vector/given.js";
import { longDouble } from "../vector/long-double.js";
import type { Values } from "../vector/values.js";
import { asVector } from "../vector/vector.js";

export interface Crossing<Contents = unknown> {
  /** `undefined` for a value of another class. */
  contents(value: object): Contents | undefined;
  revive(contents: Contents): unknown;
}

function crossing<Contents>(contents: Crossing<Contents>["contents"], revive: Crossing<Contents>["revive"]): Crossing {
  return { contents, revive };
}

/** The first that fits is used. */
export const CROSSINGS: readonly Crossing[] = [
  crossing(
    (value) => (isSparse(value) ? storeOf("the matrix", value) : undefined),
    (store) => FAMILY.matrix(store),
  ),
  crossing(
    (value) => (value instanceof CompressedStore ? { format: value.format, csr: value.operand().csr } : undefined),
    ({ format, csr }) => new CompressedStore(format, csr),
  ),
  crossing(
    (value) => (value instanceof ProxyStore ? { base: value.base, flags: value.flags } : undefined),
    ({ base, flags }) => new ProxyStore(base, flags),
  ),
  crossing(
    (value) => (value instanceof Store && value.format === "view" ? storedRows(value.operand()) : undefined),
    (csr) => new CompressedStore("csr", csr),
  ),
  // COO and LL are sorted on the other side.
  crossing(
    (value) => (value instanceof Store ? value.triplets() : undefined),
    (triplets) => new TripletStore(triplets),
  ),
  crossing(Multigrid.cycleOf, (cycle) => new Multigrid(cycle)),
  crossing(
    (value) => (value instanceof Cycle ? value.hierarchy : undefined),
    (hierarchy) => new Cycle(hierarchy),
  ),
  crossing(
    (value) => (value instanceof LinearOperator ? expressionOf("the operator", value) : undefined),
    FAMILY.operator,
  ),
  crossing(denseOf, ({ shape, order, values }) => new DenseMatrix(new Dense(shapeOf(...shape), order, values))),
  crossing((value) => WideStorage.contents(value) && (checkVector("the vector", value) as Values), asVector),
  crossing(
    (value) => (value instanceof Float128 ? roundInput(value, longDouble()) : undefined),
    (binary) => float128Of(binary),
  ),
  crossing(
    (value) => (value instanceof IncompleteInverse ? value.record : undefined),
    (record) => new IncompleteInverse(record),
  ),
  crossing(
    (value) => {
      const { matrix, solver } = stateOf(value) ?? {};
      return matrix && (solver instanceof SquareSolver || solver instanceof QrSolver) ? { matrix, solver } : undefined;
    },
    ({ matrix, solver }) => factorizationOf({ matrix: { ...matrix, shape: shapeOf(...matrix.shape) }, solver }),
  ),
  crossing(
    (value) => (value instanceof SquareSolver ? ([value.judged, value.settings] as const) : undefined),
    (contents) => new SquareSolver(...contents),
  ),
  crossing(
    (value) =>
      value instanceof FrontalFactors
        ? ([value.fronts, value.rowOrder, value.colOrder, value.growth, value.delayedPivots] as const)
        : undefined,
    (contents) => new FrontalFactors(...contents),
  ),
  crossing(
    (value) => (value instanceof BlockFactors ? value.record : undefined),
    (record) => new BlockFactors(record),
  ),
  crossing(
    (value) => (value instanceof QrSolver ? ([value.qr, value.minRcond] as const) : undefined),
    (contents) => new QrSolver(...contents),
  ),
  crossing(
    (value) => (value instanceof LeastSquares ? ([value.matrix, value.ordering, value.tall] as const) : undefined),
    ([matrix, ordering, tall]) => new LeastSquares(matrix, ordering, undefined, tall),
  ),
];
