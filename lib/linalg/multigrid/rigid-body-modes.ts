import { typeError } from "../../arguments.js";
import { isComplex } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { checkNoExtra } from "../../extra-arguments.js";
import { DenseMatrix, denseOf } from "../../matrix/dense-matrix.js";
import { Dense } from "../../matrix/dense-record.js";
import { formatShape, shapeError, shapeOf } from "../../matrix/shape.js";
import { allocateValues } from "../../vector/values.js";
import { checkFiniteVector } from "../finite.js";
import { toDoubles } from "../numbers.js";

/** The axes p and q of each rotation, which moves a point by −q along p and by p along q. */
const PLANES = [
  [0, 1],
  [1, 2],
  [2, 0],
];

function centreOf(points: Float64Array, dimensions: number): number[] {
  const centre = Array<number>(dimensions).fill(0);
  const share = dimensions / points.length;
  for (let k = 0; k < points.length; k++) centre[k % dimensions] += share * points[k];
  return centre;
}

/**
 * The translations, and the rotations about the centre, of n points in the plane or in space: `amg`'s `nullspace` for
 * elasticity. The unknowns go point by point, so the result is 2n × 3 or 3n × 6.
 */
export function rigidBodyModes(coordinates: DenseMatrix): DenseMatrix<"float64"> {
  checkNoExtra("rigidBodyModes", arguments, 1);
  const given = denseOf(coordinates);
  if (!given)
    throw typeError("rigidBodyModes: coordinates", coordinates, "a DenseMatrix; dense makes one of nested arrays");
  const { shape, values } = given.inOrder("row");
  const [n, dimensions] = shape;
  if (dimensions !== 2 && dimensions !== 3)
    throw shapeError("rigidBodyModes", `coordinates is ${formatShape(shape)}, but must have 2 or 3 columns`);
  if (isComplex(values.dtype)) throw new NonzerosError("ERR_TYPE", "rigidBodyModes: coordinates must be real");
  const points = toDoubles(values);
  checkFiniteVector("rigidBodyModes: coordinates.data", { dtype: "float64", raw: points, length: points.length });

  const centre = centreOf(points, dimensions);
  const planes = PLANES.slice(0, dimensions === 2 ? 1 : 3);
  const count = dimensions + planes.length;
  const modes = allocateValues("float64", points.length * count);
  for (let first = 0; first < points.length; first += dimensions) {
    for (let axis = 0; axis < dimensions; axis++) modes.raw[(first + axis) * count + axis] = 1;
    for (const [k, [p, q]] of planes.entries()) {
      modes.raw[(first + p) * count + dimensions + k] = centre[q] - points[first + q];
      modes.raw[(first + q) * count + dimensions + k] = points[first + p] - centre[p];
    }
  }
  return new DenseMatrix(new Dense(shapeOf(n * dimensions, count), "row", modes));
}
