import { checkOptions, typeError } from "../../arguments.js";
import { markClass } from "../../copies.js";
import { promote, type ResultType, type SameDType } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { AFTER_OPTIONS, checkNoExtra, endsWithCollection } from "../../extra-arguments.js";
import { checkScalar } from "../../vector/element.js";
import { isVector, widenFor } from "../../vector/given.js";
import type { PromotedBy, ScalarInput, ScalarOf, VectorInput, VectorOf, WidenedBy } from "../../vector/types.js";
import { ADJOINT } from "../operand.js";
import { type MatvecOptions, matvec } from "../operations/matvec.js";
import { multiplierOf } from "../operators/action.js";
import { entryOfExpression, formExpression } from "../operators/entries.js";
import { type Expression, flippedNode, matrixNode, productNode, scaledNode, sumNode } from "../operators/expression.js";
import { checkIndex, checkInnerShape, checkSameShape, formatShape, type Shape } from "../shape.js";
import { CompressedStore } from "../stores/compressed.js";
import type { CSRMatrix, Family } from "./formats.js";
import { NOT_FORMED } from "./refusals.js";
import type { SparseMatrix } from "./sparse-matrix.js";
import { isSparse, storeOf, wayToSparse } from "./store-of.js";

/** Anything that multiplies vectors. */
export type MatrixOrOperator<D extends DType = DType> = SparseMatrix<D> | LinearOperator<D>;

let readExpression: (value: object) => Expression | undefined;

export function expressionOf(where: string, value: unknown): Expression {
  if (isSparse(value)) return matrixNode(storeOf(where, value));
  const expression = typeof value === "object" && value !== null ? readExpression(value) : undefined;
  if (!expression) throw typeError(where, value, `a sparse matrix or a LinearOperator${wayToSparse(value)}`);
  return expression;
}

function scaledBy(where: string, node: Expression, factor: unknown, least = node.dtype, negated = false): Expression {
  const dtype = widenFor(least, factor);
  return scaledNode(node, dtype, checkScalar(where, factor, dtype), negated);
}

/**
 * Something that multiplies vectors without its entries being formed. It follows the matrices in it, and computes in
 * the dtype of the whole product. Make one with `A.lazy()` or `operator`.
 */
export class LinearOperator<out D extends DType = DType> {
  readonly #expression: Expression;
  readonly #family: Family;

  static {
    markClass(LinearOperator);
    readExpression = (value) => (#expression in value ? value.#expression : undefined);
  }

  /** @internal */
  constructor(expression: Expression, family: Family) {
    if (typeof family?.operator !== "function")
      throw new NonzerosError("ERR_ARGUMENT", "new LinearOperator: use operator() or A.lazy() instead");
    this.#expression = expression;
    this.#family = family;
  }

  /** `[rows, columns]` */
  get shape(): Shape {
    return this.#expression.shape;
  }

  /** The element type. */
  get dtype(): D {
    return this.#expression.dtype as D;
  }

  /** The transpose. */
  get T(): LinearOperator<D> {
    return this.#family.operator(flippedNode(this.#expression, { transposed: true, conjugated: false }));
  }

  /** The conjugate transpose. */
  get H(): LinearOperator<D> {
    return this.#family.operator(flippedNode(this.#expression, ADJOINT));
  }

  /** The complex conjugate. */
  get conj(): LinearOperator<D> {
    return this.#family.operator(flippedNode(this.#expression, { transposed: false, conjugated: true }));
  }

  /** `alpha·A·x + beta·out`, in `out` if that is given. */
  matvec<Out extends VectorInput>(x: VectorInput, options: MatvecOptions<Out> & { out: Out }): Out;
  matvec<X extends VectorInput>(x: X): VectorOf<PromotedBy<D, X>>;
  matvec<X extends VectorInput, S extends ScalarInput = number>(
    x: X,
    options?: MatvecOptions<VectorInput, S>,
  ): VectorOf<WidenedBy<PromotedBy<D, X>, S>>;
  matvec(x: VectorInput, options?: MatvecOptions): VectorInput {
    checkNoExtra("matvec", arguments, 2, AFTER_OPTIONS);
    return matvec(multiplierOf(this.#expression), x, options);
  }

  #plus(where: "add" | "sub", B: MatrixOrOperator, options?: { alpha?: ScalarInput }): LinearOperator {
    const { alpha } = checkOptions(where, options, ["alpha"]);
    const negated = where === "sub";
    let term = expressionOf(`${where}: B`, B);
    checkSameShape(where, this.shape, term.shape);

    if (alpha !== undefined) term = scaledBy(`${where}: alpha`, term, alpha, promote(this.dtype, term.dtype), negated);
    else if (negated) term = scaledNode(term, term.dtype, 1, negated);
    return this.#family.operator(sumNode(this.#expression, term));
  }

  /** `A + alpha·B`, not formed. */
  add(B: { readonly dtype: SameDType<D> } & MatrixOrOperator): LinearOperator<D>;
  add<E extends DType>(B: MatrixOrOperator<E>): NoInfer<LinearOperator<ResultType<D, E>>>;
  add<E extends DType, S extends ScalarInput>(
    B: MatrixOrOperator<E>,
    options?: { alpha?: S },
  ): NoInfer<LinearOperator<WidenedBy<ResultType<D, E>, S>>>;
  add(B: MatrixOrOperator, options?: { alpha?: ScalarInput }): LinearOperator {
    checkNoExtra("add", arguments, 2, AFTER_OPTIONS);
    return this.#plus("add", B, options);
  }

  /** `A − alpha·B`, not formed. */
  sub(B: { readonly dtype: SameDType<D> } & MatrixOrOperator): LinearOperator<D>;
  sub<E extends DType, S extends ScalarInput>(
    B: MatrixOrOperator<E>,
    options: { alpha?: S } | undefined,
  ): NoInfer<LinearOperator<WidenedBy<ResultType<D, E>, S>>>;
  sub<E extends DType>(B: MatrixOrOperator<E>): NoInfer<LinearOperator<ResultType<D, E>>>;
  sub(B: MatrixOrOperator, options?: { alpha?: ScalarInput }): LinearOperator {
    checkNoExtra("sub", arguments, 2, AFTER_OPTIONS);
    // As the callback of `map` or `forEach`, it finds an index in the place of its options.
    const isCallback = arguments.length === 3 && endsWithCollection(Array.from(arguments));
    return this.#plus("sub", B, isCallback ? undefined : options);
  }

  /** `s·A`, not formed. */
  scale<S extends ScalarInput>(s: S): NoInfer<LinearOperator<WidenedBy<D, S>>> {
    checkNoExtra("scale", arguments, 1, NOT_FORMED);
    return this.#family.operator(scaledBy("scale: the factor", this.#expression, s));
  }

  /** `A·B`, not formed. */
  matmul(B: { readonly dtype: SameDType<D> } & MatrixOrOperator): LinearOperator<D>;
  matmul<E extends DType>(B: MatrixOrOperator<E>): NoInfer<LinearOperator<ResultType<D, E>>>;
  matmul(B: MatrixOrOperator): LinearOperator {
    checkNoExtra("matmul", arguments, 1, NOT_FORMED);
    if (isVector(B)) throw typeError("matmul: B", B, "a sparse matrix or a LinearOperator; for a vector, use matvec");
    const right = expressionOf("matmul: B", B);
    checkInnerShape("matmul", this.shape, right.shape);
    return this.#family.operator(productNode(this.#expression, right));
  }

  /** One entry. It costs about as much as a product. */
  get(i: number, j: number): ScalarOf<D> {
    checkNoExtra("get", arguments, 2);
    const [row, col] = [checkIndex("get", i, this.shape[0], "row"), checkIndex("get", j, this.shape[1], "column")];
    return entryOfExpression(this.#expression, row, col) as ScalarOf<D>;
  }

  /** Forms the matrix, without zeros. A function is called once for each column. */
  toCSR(): CSRMatrix<D> {
    checkNoExtra("toCSR", arguments, 0);
    return this.#family.matrix(new CompressedStore("csr", formExpression(this.#expression)));
  }

  get [Symbol.toStringTag](): string {
    return "LinearOperator";
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `LinearOperator ${formatShape(this.shape)}, ${this.dtype}`;
  }
}
