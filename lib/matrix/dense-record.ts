import { transposeDense } from "../backend/generated/kernels.js";
import { allocateValues, type Values } from "../vector/values.js";
import { type Shape, shapeOf } from "./shape.js";

/** `"row"` keeps each row's values together, and `"column"` each column's. */
export type Order = "row" | "column";
export const ORDERS: readonly Order[] = ["row", "column"];

/** The plain record under a `DenseMatrix`. */
export class Dense {
  constructor(
    readonly shape: Shape,
    readonly order: Order,
    readonly values: Values,
  ) {}

  /** In the same memory. */
  get transposed(): Dense {
    return new Dense(shapeOf(this.shape[1], this.shape[0]), this.order === "row" ? "column" : "row", this.values);
  }

  /** The same matrix in this order, and in the same memory if it has that order already. */
  inOrder(order: Order): Dense {
    if (order === this.order) return this;
    const { dtype, raw, length } = this.values;
    const [lines, width] = this.order === "row" ? this.shape : this.shape.toReversed();
    const transposed = allocateValues(dtype, length);
    transposeDense(dtype, lines, width, raw, transposed.raw);
    return new Dense(this.shape, order, transposed);
  }
}
