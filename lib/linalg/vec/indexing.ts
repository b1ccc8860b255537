// Reading and writing the entries at a list of positions.

import { checkOptions, typeError } from "../../arguments.js";
import { counted } from "../../counted.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import type { IndexInput } from "../../matrix/indices.js";
import { allocateCoordinates } from "../../matrix/selection.js";
import { shapeError } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { checkScalar, formatScalar } from "../../vector/element.js";
import { checkVector, defaultDType, isVector, ownValuesOf } from "../../vector/given.js";
import type { DTypeOf, ScalarInput, Vector, VectorInput } from "../../vector/types.js";
import { allocateOutput, readValue, repeatedValue, type Values } from "../../vector/values.js";
import { checkOne, checkWritable, type OutInput, ResultTarget, type Returned, type VecOptions } from "./operands.js";

function checkPositions(where: string, indices: unknown, size: number): Float64Array {
  const given = checkVector(`${where}: indices`, indices);
  const positions = allocateCoordinates(given.length);
  for (let k = 0; k < positions.length; k++) {
    const found = given.dtype ? readValue(given, k) : given.list[k];
    const position = typeof found === "bigint" ? Number(found) : (found as number);
    if (!Number.isInteger(position) || position < 0 || position >= size) {
      const message = `${where}: indices[${k}] is ${formatScalar(found)}, but x has ${counted(size, "entry")}, numbered from 0`;
      throw new NonzerosError("ERR_INDEX", message);
    }
    positions[k] = position;
  }
  return positions;
}

/** `x[indices[k]]` for each k. */
export function take<X extends VectorInput, Out extends OutInput = undefined>(
  x: X,
  indices: IndexInput,
  options?: VecOptions<Out>,
): Returned<NoInfer<Out>, DTypeOf<X>>;
export function take(x: unknown, indices: unknown, options?: VecOptions<unknown>): unknown {
  checkNoExtra("vec.take", arguments, 3, AFTER_OPTIONS);
  const { out } = checkOptions("vec.take", options, ["out"]);
  const values = checkOne("vec.take", x);
  const positions = checkPositions("vec.take", indices, values.length);

  const taken = allocateOutput(values.dtype, positions.length);
  vec.gather(taken, values, positions);
  return new ResultTarget("vec.take", out, taken.dtype, taken.length).deliver(taken);
}

/** As many values as there are positions, in memory of their own. */
function checkNewValues(values: unknown, dtype: DType | undefined, count: number): Values {
  const where = "vec.put: values";
  if (!isVector(values))
    return repeatedValue(where, values, dtype ?? defaultDType({ list: [values], length: 1 }), count);

  const given = checkVector(where, values);
  if (given.length !== count)
    throw shapeError("vec.put", `values has ${counted(given.length, "entry")}, but indices has ${count}`);
  return ownValuesOf(where, given, dtype ?? defaultDType(given));
}

/** Sets `x[indices[k]]` to `values[k]`, or to one value, and gives `x`. Of a repeated index, the last value stays. */
export function put<X extends Vector | ScalarInput[]>(x: X, indices: IndexInput, values: VectorInput | ScalarInput): X {
  checkNoExtra("vec.put", arguments, 3);
  const target = checkVector("vec.put: x", x);
  if (!target.dtype && !Array.isArray(x))
    throw typeError("vec.put: x", x, "a plain array, or a vector of one of the dtypes");
  const positions = checkPositions("vec.put", indices, target.length);
  const source = checkNewValues(values, target.dtype, positions.length);

  if (target.dtype) {
    vec.scatter(target, positions, source);
  } else if (Array.isArray(x)) {
    checkWritable("vec.put: x", x);
    // Checking only the entries that are replaced keeps the cost to their number.
    for (const position of positions) checkScalar(`vec.put: x[${position}]`, x[position], "complex128");
    for (const [k, position] of positions.entries()) x[position] = readValue(source, k);
  }
  return x;
}
