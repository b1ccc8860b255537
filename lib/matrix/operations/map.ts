// A user's function of each entry.

import { checkFunction, checkOptions } from "../../arguments.js";
import { checkDType, type DType } from "../../dtype/table.js";
import { elementOf, notHeldError } from "../../vector/element.js";
import { widenFor } from "../../vector/given.js";
import { allocateValues, castValues, type Values } from "../../vector/values.js";
import { type Csr, valuesIn, withValues } from "../csr.js";
import { operandOf, unshared, wholeRows } from "../operand.js";
import { resultLike } from "../stores/convert.js";
import type { Store } from "../stores/store.js";

type EntryFunction = (value: never, i: number, j: number) => unknown;

/** The results so far. Unless its dtype was asked for, that widens when it cannot hold the next one. */
class Results {
  constructor(
    public values: Values,
    readonly mayWiden: boolean,
  ) {}

  write(k: number, result: unknown, i: number, j: number): void {
    if (this.mayWiden) this.values = castValues(this.values, widenFor(this.values.dtype, result));
    const { dtype, raw } = this.values;
    const element = elementOf(dtype);
    const scalar = element.coerce(result);
    if (scalar === undefined) throw notHeldError(`map: the result for (${i}, ${j})`, result, dtype);
    element.write(raw, k, scalar);
  }
}

/** The array, if storing any number in it does just what its dtype would. */
function roundingArray({ dtype, raw }: Values): Float64Array | undefined {
  return dtype === "float64" || dtype === "float32" ? (raw as Float64Array) : undefined;
}

function mapRows({ dtype, rows, indptr, indices, data }: Csr, fn: EntryFunction, results: Results): void {
  const { width, read } = elementOf(dtype);
  let numbers = roundingArray(results.values);
  let k = 0;
  for (let i = 0; i < rows; i++) {
    for (const end = Number(indptr[i + 1]); k < end; k++) {
      const j = Number(indices[k]);
      const result = fn((width === 1 ? data[k] : read(data, k)) as never, i, j);
      if (numbers !== undefined && typeof result === "number") {
        numbers[k] = result;
      } else {
        results.write(k, result, i, j);
        numbers = roundingArray(results.values);
      }
    }
  }
}

export function mapEntries(store: Store, fn: EntryFunction, options?: { dtype?: DType }): Store {
  checkFunction("map: fn", fn);
  const { dtype: given } = checkOptions("map", options, ["dtype"]);
  const dtype = given === undefined ? store.dtype : checkDType("map: dtype", given);

  // A copy, since `fn` may change the matrix. Each result can take the place of its value there.
  const source = store.operand();
  const rows = unshared(wholeRows(source), source);
  const room = dtype === rows.dtype ? valuesIn(rows) : allocateValues(dtype, rows.indices.length);
  const results = new Results(room, given === undefined);
  mapRows(rows, fn, results);
  return resultLike(store, operandOf(withValues(rows, results.values)), null);
}
