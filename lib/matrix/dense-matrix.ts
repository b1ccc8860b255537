import { transposeDense } from "../backend/generated/kernels.js";
import { markClass } from "../copies.js";
import type { DType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { checkNoExtra } from "../extra-arguments.js";
import { checkScalar, elementOf, formatScalar } from "../vector/element.js";
import { checkAttached } from "../vector/given.js";
import { fitsOnHeap } from "../vector/heap.js";
import type { ScalarInput, ScalarOf, Vector, VectorOf } from "../vector/types.js";
import { allocateValues, readValue, type Values } from "../vector/values.js";
import { asVector } from "../vector/vector.js";
import { checkIndex, formatShape, type Shape } from "./shape.js";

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

const SIDE_SHOWN = 6;

export function checkFitsOnHeap(where: string, [rows, cols]: Shape, dtype: DType): void {
  if (fitsOnHeap(rows, cols, dtype)) return;
  throw new NonzerosError(
    "ERR_LIMIT",
    `${where}: ${formatShape([rows, cols])} values are too many for nested arrays; a DenseMatrix holds more`,
  );
}

let readDense: (value: object) => Dense | undefined;

/** The record of a `DenseMatrix`, and `undefined` for anything else. */
export function denseOf(value: unknown): Dense | undefined {
  return typeof value === "object" && value !== null ? readDense(value) : undefined;
}

/** A matrix that stores every value, such as several right-hand sides. Make one with `dense` or `toDense`. */
export class DenseMatrix<out D extends DType = DType> {
  readonly #record: Dense;
  #data?: Vector;

  static {
    markClass(DenseMatrix);
    readDense = (value) => (#record in value ? value.#attached : undefined);
  }

  /** @internal */
  constructor(record: Dense, data?: Vector) {
    if (!(record instanceof Dense)) throw new NonzerosError("ERR_ARGUMENT", "new DenseMatrix: use dense() instead");
    this.#record = record;
    this.#data = data;
  }

  get #attached(): Dense {
    checkAttached("the dense matrix's data", this.#record.values);
    return this.#record;
  }

  #position(where: string, i: number, j: number): number {
    const { shape, order } = this.#attached;
    const [row, col] = [checkIndex(where, i, shape[0], "row"), checkIndex(where, j, shape[1], "column")];
    return order === "row" ? row * shape[1] + col : col * shape[0] + row;
  }

  /** `[rows, columns]` */
  get shape(): Shape {
    return this.#record.shape;
  }

  /** The element type. */
  get dtype(): D {
    return this.#record.values.dtype as D;
  }

  /** How `data` is laid out. */
  get order(): Order {
    return this.#record.order;
  }

  /** All the values. This array is live: writing to it changes the matrix. */
  get data(): VectorOf<D> {
    this.#data ??= asVector(this.#record.values);
    return this.#data;
  }

  /** The value in row `i` and column `j`, counted from 0. */
  get(i: number, j: number): ScalarOf<D> {
    if (arguments.length > 2) checkNoExtra("get", arguments, 2);
    return readValue(this.#record.values, this.#position("get", i, j)) as ScalarOf<D>;
  }

  /** Sets the value in row `i` and column `j`. */
  set(i: number, j: number, value: ScalarInput): void {
    if (arguments.length > 3) checkNoExtra("set", arguments, 3);
    const { dtype, raw } = this.#record.values;
    const scalar = checkScalar("set: the value", value, dtype);
    elementOf(dtype).write(raw, this.#position("set", i, j), scalar);
  }

  /** The rows, as nested arrays. */
  toArray(): ScalarOf<D>[][] {
    checkNoExtra("toArray", arguments, 0);
    checkFitsOnHeap("toArray", this.shape, this.dtype);
    const { shape, values } = this.#attached.inOrder("row");
    return Array.from({ length: shape[0] }, (_, i) =>
      Array.from({ length: shape[1] }, (_, j) => readValue(values, i * shape[1] + j) as ScalarOf<D>),
    );
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const [rows, cols] = this.shape;
    const first = (count: number, show: (k: number) => string): string[] => [
      ...Array.from({ length: Math.min(count, SIDE_SHOWN) }, (_, k) => show(k)),
      ...(count > SIDE_SHOWN ? ["…"] : []),
    ];
    const lines = first(rows, (i) => `[ ${first(cols, (j) => formatScalar(this.get(i, j))).join(", ")} ]`);
    return [`DenseMatrix ${formatShape(this.shape)}, ${this.dtype}`, ...lines].join("\n  ");
  }
}
