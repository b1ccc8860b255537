import { combine } from "../backend/generated/kernels.js";
import { expressionOf } from "../matrix/classes/linear-operator.js";
import { prepare } from "../matrix/operators/action.js";
import { shapeOf } from "../matrix/shape.js";
import { allocateValues, castValues, subValues } from "../vector/values.js";
import { norm } from "./numbers.js";
import { checkRightHandSide } from "./right-hand-side.js";
import { exponentOf, shifted } from "./scaling/exponent-range.js";

/** ‖b − A·x‖ / ‖b‖, and 0 for b = 0. For several columns, the norms are Frobenius's. */
export function relativeResidual(A: unknown, x: unknown, b: unknown): number {
  const node = expressionOf("residual: A", A);
  const [m, n] = node.shape;
  const solution = checkRightHandSide("residual", x, shapeOf(n, m), node.dtype);
  const { dtype } = solution.values;
  const given = castValues(checkRightHandSide("residual", b, node.shape, node.dtype).values, dtype);
  const [r, action, exponent] = [allocateValues(dtype, given.length), prepare(node, dtype), exponentOf(given)];
  if (exponent === -Infinity) return 0;
  for (let k = 0; k < solution.count; k++)
    action.apply(subValues(solution.values, k * n, (k + 1) * n).raw, subValues(r, k * m, (k + 1) * m).raw);
  combine(dtype, r.length, 1, given.raw, -1, r.raw);
  return norm(shifted(r, -exponent)) / norm(shifted(given, -exponent));
}
