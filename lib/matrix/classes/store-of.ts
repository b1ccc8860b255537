// From a public matrix to its store. It is apart from the classes, so that those of other kinds can take a matrix too.

import { isOptionsObject, typeError } from "../../arguments.js";
import { isVector } from "../../vector/given.js";
import type { Store } from "../stores/store.js";
import type { SparseMatrix } from "./sparse-matrix.js";

type StoreReader = (value: object) => Store | undefined;

let readStore: StoreReader = () => undefined;

/** For the class of matrices, which alone can see its private field. */
export function setStoreReader(reader: StoreReader): void {
  readStore = reader;
}

/** Whether the value is a sparse matrix, a proxy or a view. */
export function isSparse(value: unknown): value is SparseMatrix {
  return typeof value === "object" && value !== null && readStore(value) !== undefined;
}

/** For a result that holds a matrix, as those of `readGraph` and `constrain` do. It calls no getter. */
export function wayToHeldMatrix(value: unknown): string {
  if (!isOptionsObject(value)) return "";
  const key = ["matrix", "A"].find((name) => isSparse(Object.getOwnPropertyDescriptor(value, name)?.value));
  return key ? `; pass its .${key}` : "";
}

/** How to make a sparse matrix of what was given for one. */
export function wayToSparse(value: unknown): string {
  const tag = Object.prototype.toString.call(value);
  if (tag === "[object LinearOperator]") return "; its toCSR() forms one";
  const isDense = tag === "[object DenseMatrix]" || (Array.isArray(value) && isVector(value[0]));
  return isDense ? "; fromDense makes one of it" : wayToHeldMatrix(value);
}

export function storeOf(where: string, value: unknown): Store {
  if (!isSparse(value)) throw typeError(where, value, `a sparse matrix${wayToSparse(value)}`);
  return readStore(value) as Store;
}
