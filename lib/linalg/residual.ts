import { expressionOf } from "../matrix/classes/linear-operator.js";
import { prepare } from "../matrix/operators/action.js";
import { shapeOf } from "../matrix/shape.js";
import * as vec from "../vector/algebra/index.js";
import { allocateValues, castValues, subValues } from "../vector/values.js";
import { checkRightHandSide } from "./right-hand-side.js";

/** ‖b − A·x‖ / ‖b‖, and 0 for b = 0. For several columns, the norms are Frobenius's. */
export function relativeResidual(A: unknown, x: unknown, b: unknown): number {
  const node = expressionOf("residual: A", A);
  const [m, n] = node.shape;
  const solution = checkRightHandSide("residual", x, shapeOf(n, m), node.dtype);
  const { dtype } = solution.values;
  const given = castValues(checkRightHandSide("residual", b, node.shape, node.dtype).values, dtype);

  const exponent = vec.exponentOf(given);
  if (exponent === -Infinity) return 0;

  const action = prepare(node, dtype);
  const r = allocateValues(dtype, given.length);
  for (let k = 0; k < solution.count; k++)
    action.apply(subValues(solution.values, k * n, (k + 1) * n), subValues(r, k * m, (k + 1) * m));
  vec.subtractFrom(r, given);

  return vec.norm(vec.shifted(r, -exponent)) / vec.norm(vec.shifted(given, -exponent));
}
