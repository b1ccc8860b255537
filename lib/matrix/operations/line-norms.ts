// The norm of each row or column, and dividing by it.

import { checkChoice, checkOptions } from "../../arguments.js";
import { csrLineNorms } from "../../backend/generated/kernels.js";
import { floatingType } from "../../dtype/promotion.js";
import { realType } from "../../dtype/table.js";
import { allocateOutput, type Values } from "../../vector/values.js";
import { withValues } from "../csr.js";
import type { Operand } from "../operand.js";
import { resultLike } from "../stores/convert.js";
import type { Store } from "../stores/store.js";
import { checkAxis, type ReductionAxis, wholeIn } from "./reduce.js";

/** The settings of `normalize`. */
export interface NormalizeOptions {
  /** 1, the default, for the rows, and 0 for the columns. */
  readonly axis?: ReductionAxis;
  /** 1, 2 or `Infinity`; 2 by default. */
  readonly norm?: number;
}

function checkOrder(where: string, p: unknown = 2): number {
  return checkChoice(where, p, [1, 2, Infinity]);
}

function measure({ csr, transposed }: Operand, p: number, axis: ReductionAxis, normalized?: Values): Values {
  const byColumn = (axis === 0) !== transposed;
  const norms = allocateOutput(realType(csr.dtype), byColumn ? csr.cols : csr.rows);
  csrLineNorms({ a: csr, p, byColumn, norms: norms.raw, normalized: normalized?.raw });
  return norms;
}

export function lineNorms(store: Store, p: unknown, axis: ReductionAxis): Values {
  const order = checkOrder("norm: with an axis, the kind", p);
  return measure(wholeIn(store, floatingType(store.dtype)), order, axis);
}

export function normalize(store: Store, given?: NormalizeOptions): Store {
  const options = checkOptions("normalize", given, ["axis", "norm"]);
  const axis = checkAxis("normalize", options.axis) ?? 1;
  const order = checkOrder("normalize: norm", options.norm);

  const a = wholeIn(store, floatingType(store.dtype));
  const normalized = allocateOutput(a.csr.dtype, a.csr.indices.length);
  measure(a, order, axis, normalized);
  return resultLike(store, { ...a, csr: withValues(a.csr, normalized) }, null);
}
