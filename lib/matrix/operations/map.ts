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

/** Where a loop has got to: entry k, which is in row i. */
interface Place {
  readonly i: number;
  readonly k: number;
}

/** The usual case, in a loop of its own that the engine can specialise. It stops after a result that is no number. */
function mapNumbers({ rows, indptr, indices, data }: Csr, fn: EntryFunction, results: Results): Place {
  const [ends, columns] = [indptr, indices] as Int32Array[];
  const numbers = results.values.raw as Float64Array;
  let k = 0;
  for (let i = 0; i < rows; i++) {
    for (const end = ends[i + 1]; k < end; k++) {
      const result = fn(data[k] as never, i, columns[k]);
      if (typeof result !== "number") {
        results.write(k, result, i, columns[k]);
        return { i, k: k + 1 };
      }
      numbers[k] = result;
    }
  }
  return { i: rows, k };
}

function mapRows(a: Csr, fn: EntryFunction, results: Results): void {
  const { width, read } = elementOf(a.dtype);
  // Storing a number in these does just what their dtypes would.
  const takesAnyNumber = ["float32", "float64"].includes(results.values.dtype);
  const isUsual = takesAnyNumber && width === 1 && a.itype === "int32";

  let { i, k } = isUsual ? mapNumbers(a, fn, results) : { i: 0, k: 0 };
  for (; i < a.rows; i++) {
    for (const end = Number(a.indptr[i + 1]); k < end; k++) {
      const j = Number(a.indices[k]);
      results.write(k, fn(read(a.data, k) as never, i, j), i, j);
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
