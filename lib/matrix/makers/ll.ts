import { checkFlag, checkInteger, checkOptions } from "../../arguments.js";
import type { DType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { allocateRaw } from "../../vector/values.js";
import { LLMatrix } from "../classes/formats.js";
import { allocateIndices } from "../indices.js";
import { checkShape } from "../shape.js";
import { ListStore } from "../stores/list.js";
import { checkSymmetry, type Symmetry } from "../symmetry.js";
import { checkTypes, TYPE_OPTIONS, type TypeOptions } from "./options.js";

/** The settings of `ll`. */
export interface LLOptions<D extends DType = DType> extends TypeOptions<D> {
  /** `[rows, columns]` */
  readonly shape: readonly number[];
  /** The entries to make room for at once. The matrix grows past it as needed. */
  readonly sizeHint?: number;
  /** Keep a zero result as an entry, instead of removing it. */
  readonly storeZeros?: boolean;
  /** With any but `"general"`, write to the lower triangle only. */
  readonly symmetry?: Symmetry;
}

/** An empty matrix to assemble. Its memory follows its entries alone, whatever its shape. */
export function ll<D extends DType = "float64">(options: LLOptions<D>): NoInfer<LLMatrix<D>> {
  checkNoExtra("ll", arguments, 1, AFTER_OPTIONS);
  const given = checkOptions("ll", options, [...TYPE_OPTIONS, "shape", "sizeHint", "storeZeros", "symmetry"]);
  const shape = checkShape("ll", given.shape);
  const { dtype, itype } = checkTypes("ll", given);
  const symmetry = checkSymmetry("ll", given.symmetry ?? "general", shape);
  const none = allocateIndices(itype, 0);
  const store = new ListStore({ dtype, itype, shape, symmetry, row: none, col: none, data: allocateRaw(dtype, 0) });
  store.storeZeros = checkFlag("ll: storeZeros", given.storeZeros, false);
  store.reserve(Math.min(checkInteger("ll: sizeHint", given.sizeHint ?? 0, 0), shape[0] * shape[1]));
  return new LLMatrix(store);
}
