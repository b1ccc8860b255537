// Calls an operator's own function, always with a new vector of the dtype that it declared.

import { UNCHANGED } from "../../backend/generated/shared.js";
import { isComplex, isInteger } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import * as vec from "../../vector/algebra/index.js";
import { checkVector, ownValuesOf } from "../../vector/given.js";
import { allocateOutput, castValues, copyValues, type Values } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import type { Flags } from "../operand.js";
import { adjointOp } from "../operand.js";
import { checkLength } from "../shape.js";
import { flippedShape, type NodeOf } from "./expression.js";

function call(node: NodeOf<"function">, flags: Flags, x: Values): Values {
  const name = flags.transposed ? "rmatvec" : "matvec";
  const fn = node[name];
  if (!fn)
    throw new NonzerosError("ERR_ARGUMENT", "operator: its transpose is needed, but it was made without rmatvec");
  // An integer vector cannot hold a floating one's values.
  const dtype = isInteger(node.dtype) && x.dtype !== node.dtype ? "float64" : node.dtype;
  const where = `operator: the result of ${name}`;
  const y = ownValuesOf(where, checkVector(where, fn(asVector(castValues(x, dtype)))), x.dtype);
  checkLength("operator", `the result of ${name}`, y.length, flippedShape(node, flags)[0], node.shape);
  return y;
}

/** A real operator takes the two parts of a complex vector in turn. */
function callByParts(node: NodeOf<"function">, flags: Flags, x: Values): Values {
  const { dtype } = x;
  const [re, im] = (["real", "imag"] as const).map((part) => call(node, flags, vec.partOf(part, x)));
  const joined = allocateOutput(dtype, re.length);
  vec.joinParts(joined, re, im);
  return joined;
}

/** `rmatvec` is the adjoint's, so Aᵀ·x = conj(Aᴴ·conj(x)), and conj(A)·x = conj(A·conj(x)). */
export function applyFunction(node: NodeOf<"function">, flags: Flags, x: Values): Values {
  if (isComplex(x.dtype) && !isComplex(node.dtype)) return callByParts(node, flags, x);
  const op = isComplex(x.dtype) ? adjointOp(flags) : UNCHANGED;
  const y = call(node, flags, copyValues(x, op));
  return op === UNCHANGED ? y : copyValues(y, op);
}
