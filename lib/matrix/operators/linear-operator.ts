import { typeError } from "../../arguments.js";
import type { DType } from "../../dtype/table.js";
import type { PromotedBy, ScalarInput, VectorInput, VectorOf, WidenedBy } from "../../vector/types.js";
import { type MatvecOptions, matvec } from "../operations/matvec.js";
import type { Shape } from "../shape.js";
import { isSparse, storeOf } from "../sparse-matrix.js";
import { dtypeOfExpression, type Expression, multiplierOf, shapeOfExpression } from "./expression.js";

let readExpression: (value: object) => Expression | undefined;

export function expressionOf(where: string, value: unknown): Expression {
  if (isSparse(value)) return { kind: "matrix", store: storeOf(where, value) };
  const expression = typeof value === "object" && value !== null ? readExpression(value) : undefined;
  if (!expression) throw typeError(where, value, "a sparse matrix or a LinearOperator");
  return expression;
}

/** Something that multiplies vectors, without its entries being formed. */
export class LinearOperator<out D extends DType = DType> {
  readonly #expression: Expression;

  static {
    readExpression = (value) => (#expression in value ? value.#expression : undefined);
  }

  /** @internal */
  constructor(expression: Expression) {
    this.#expression = expression;
  }

  /** `[rows, columns]` */
  get shape(): Shape {
    return shapeOfExpression(this.#expression);
  }

  /** The element type. */
  get dtype(): D {
    return dtypeOfExpression(this.#expression) as D;
  }

  /** `alpha·A·x + beta·out`, in `out` if that is given. */
  matvec<Out extends VectorInput>(x: VectorInput, options: MatvecOptions<Out> & { out: Out }): Out;
  matvec<X extends VectorInput>(x: X): VectorOf<PromotedBy<D, X>>;
  matvec<X extends VectorInput, S extends ScalarInput = number>(
    x: X,
    options?: MatvecOptions<VectorInput, S>,
  ): VectorOf<WidenedBy<PromotedBy<D, X>, S>>;
  matvec(x: VectorInput, options?: MatvecOptions): VectorInput {
    return matvec(multiplierOf(this.#expression), x, options);
  }
}
