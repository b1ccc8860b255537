// Which of Octave's variables are matrices, how each lists its values, and which one the caller means.
import { describe } from "../../arguments.js";
import { type Shape, shapeOf } from "../../matrix/shape.js";
import type { Field } from "../contents.js";
import { formatError } from "../format-error.js";
import type { Wanted } from "../options.js";
import { listOfNames } from "../table/advice.js";
import { isWholeNumber } from "../table/cells.js";
import { sizesOf, typeOf, type Variable } from "./variables.js";

/**
 * What the lines hold. `"sparse"`: an entry each. `"rows"`: a row each. `"columns"`: a value each, column by column.
 * `"diagonal"`: a value of the diagonal each. `"permutation"`: an index each. `"range"`: its start, limit and step.
 */
export type Storage = "sparse" | "rows" | "columns" | "diagonal" | "permutation" | "range";

export interface OctaveMatrix {
  readonly variable: Variable;
  readonly storage: Storage;
  readonly field: Field;
  /** A range has that of its three numbers. */
  readonly shape: Shape;
  readonly entries: number;
}

const NUMERIC =
  /^(?:(?:sparse |float |u?int\d+ )?(?:complex |bool )?(?:diagonal |permutation )?(?:matrix|scalar)|bool|(?:double_)?range)$/;

function isNumeric(variable: Variable): boolean {
  return NUMERIC.test(typeOf(variable));
}

function isScalar(variable: Variable): boolean {
  return /(scalar|bool)$/.test(typeOf(variable));
}

function isVector(variable: Variable): boolean {
  const sizes = sizesOf(variable);
  return typeOf(variable).endsWith("range") || (sizes.length === 2 && sizes.includes(1));
}

/** Scalars count only if there is nothing else. Then a single sparse matrix or vector stands out, if one is wanted. */
function likeliest(numeric: readonly Variable[], wanted: Wanted): readonly Variable[] {
  const matrices = numeric.filter((variable) => !isScalar(variable));
  if (matrices.length === 0) return numeric;
  if (wanted === "dense") return matrices;

  const fitting = matrices.filter(wanted === "vector" ? isVector : (each) => typeOf(each).startsWith("sparse"));
  return fitting.length === 1 ? fitting : matrices;
}

export function chooseVariable(
  file: string,
  variables: readonly Variable[],
  member: string | undefined,
  wanted: Wanted,
): Variable {
  const list = (some: readonly Variable[]): string => listOfNames(some.map(({ name }) => name));
  const numeric = variables.filter(isNumeric);

  // Of a variable that was saved again with -append, Octave loads the last copy.
  const candidates =
    member === undefined ? likeliest(numeric, wanted) : variables.filter(({ name }) => name === member);
  const chosen = numeric.length === 0 && member === undefined ? variables[0] : candidates.at(-1);
  if (!chosen)
    throw formatError(
      file,
      undefined,
      `the Octave file has no variable ${describe(member)}; it holds ${list(variables)}`,
    );
  if (candidates.some(({ name }) => name !== chosen.name))
    throw formatError(file, undefined, `the Octave file holds ${list(candidates)}; choose one with { member }`);
  if (isNumeric(chosen)) return chosen;

  const reason = `the Octave variable ${describe(chosen.name)} is of type ${describe(typeOf(chosen))}, which is not a matrix`;
  const advice = numeric.length > 0 ? `choose among ${list(numeric)} with { member }` : "save the matrix by itself";
  throw formatError(file, chosen.line, `${reason}; ${advice}`);
}

export function describeOctaveMatrix(file: string, variable: Variable): OctaveMatrix {
  const { name, line, facts } = variable;
  const type = typeOf(variable);
  const field = type.includes("complex") ? "complex" : /int|bool/.test(type) ? "integer" : "real";

  function count(key: string, text = facts.get(key)): number {
    if (text !== undefined && isWholeNumber(text) && Number.isSafeInteger(Number(text))) return Number(text);
    const found = text === undefined ? "missing" : describe(text);
    throw formatError(
      file,
      line,
      `"# ${key}" of the Octave variable ${describe(name)} is ${found}, but must be a whole number`,
    );
  }

  function matrix(storage: Storage, rows: number, cols: number, entries = rows * cols): OctaveMatrix {
    return { variable, storage, field, shape: shapeOf(rows, cols), entries };
  }

  if (isScalar(variable)) return matrix("rows", 1, 1);
  if (type.endsWith("range")) return matrix("range", 1, 3);
  if (type.startsWith("permutation")) {
    const size = count("size");
    return { ...matrix("permutation", size, size, size), field: "pattern" };
  }

  const sizes = facts.get("sizes")?.split(/\s+/);
  if (sizes) {
    if (sizes.length === 2) return matrix("columns", count("ndims", sizes[0]), count("ndims", sizes[1]));
    throw formatError(
      file,
      line,
      `the Octave variable ${describe(name)} is a ${sizes.length}-D array, but a matrix is 2-D`,
    );
  }

  const [rows, cols] = [count("rows"), count("columns")];
  if (type.startsWith("sparse")) return matrix("sparse", rows, cols, count("nnz"));
  return type.includes("diagonal") ? matrix("diagonal", rows, cols, Math.min(rows, cols)) : matrix("rows", rows, cols);
}
