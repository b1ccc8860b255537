// What both versions of the MAT-file say about a variable, and which variable the caller means.
import { describe } from "../../arguments.js";
import { NonzerosError } from "../../errors.js";
import type { Csr } from "../../matrix/csr.js";
import type { Dense } from "../../matrix/dense-record.js";
import type { Shape } from "../../matrix/shape.js";
import type { Field } from "../contents.js";
import { formatError } from "../format-error.js";
import type { Wanted } from "../options.js";
import { listOfNames } from "../table/advice.js";

/** More variables, fields and cells than this are not searched. */
export const MOST_VARIABLES = 1 << 16;

export interface MatlabMatrix {
  readonly shape: Shape;
  readonly entries: number;
  readonly field: Field;
  read(): Csr | Dense;
}

export interface Variable {
  /** As MATLAB would spell it, such as `Problem.A`, `runs(2).K` or `blocks{3}`. */
  readonly name: string;
  /** `"sparse"`, `"dense"`, or for anything else what it is, such as `"a struct"`. */
  readonly kind: string;
  /** Of a dense array. */
  readonly sizes: readonly number[];
  open(): MatlabMatrix;
}

/** How a message names the variable that starts at this byte of the file. */
export function variableAt(offset: number): string {
  return `the MATLAB variable at byte ${offset}`;
}

export function offsetError(file: string, offset: number, reason: string): Error {
  return formatError(file, undefined, `${variableAt(offset)} ${reason}`);
}

export function tooManyError(file: string): Error {
  const reason = `it has too many variables, fields and cells to search; save the matrix by itself`;
  return new NonzerosError("ERR_LIMIT", `${file}: ${reason}`, { file });
}

export function isNumeric({ kind }: Variable): boolean {
  return kind === "sparse" || kind === "dense";
}

/** Scalars and empty arrays count only if there is nothing else. */
function likeliest(numeric: readonly Variable[], wanted: Wanted): readonly Variable[] {
  // The SuiteSparse collection keeps other matrices beside these two.
  const usual = numeric.filter(({ name }) => name === (wanted === "vector" ? "Problem.b" : "Problem.A"));
  if (usual.length > 0 && numeric.every(({ name }) => name.startsWith("Problem."))) return usual;

  const sparse = numeric.filter(({ kind }) => kind === "sparse");
  const arrays = numeric.filter(({ kind, sizes }) => kind === "sparse" || sizes.reduce((a, b) => a * b) > 1);
  const vectors = arrays.filter(({ sizes }) => sizes.length === 2 && sizes.includes(1));
  return [wanted === "vector" ? vectors : [], sparse, arrays].find(({ length }) => length > 0) ?? numeric;
}

export function chooseVariable(
  file: string,
  variables: readonly Variable[],
  member: string | undefined,
  wanted: Wanted,
): Variable {
  const refuse = (reason: string): Error => formatError(file, undefined, `the MATLAB file ${reason}`);
  const list = (some: readonly Variable[]): string => listOfNames(some.map(({ name }) => name));
  const numeric = variables.filter(isNumeric);
  if (variables.length === 0) throw refuse("holds no variable");

  // Of a variable that was saved again, the last copy counts.
  const candidates =
    member === undefined ? likeliest(numeric, wanted) : variables.filter(({ name }) => name === member);
  const chosen = candidates.at(-1);
  if (!chosen) {
    const lack = member === undefined ? "no matrix" : `no variable ${describe(member)}`;
    const held =
      numeric.length > 0 ? list(numeric) : listOfNames(variables.map(({ name, kind }) => `${name} (${kind})`));
    throw refuse(`has ${lack}; it holds ${held}`);
  }
  if (candidates.some(({ name }) => name !== chosen.name))
    throw refuse(`holds ${list(candidates)}; choose one with { member }`);
  if (isNumeric(chosen)) return chosen;

  const advice = numeric.length > 0 ? `choose among ${list(numeric)} with { member }` : "save the matrix by itself";
  throw refuse(`has ${chosen.kind} in ${describe(chosen.name)}, which is not a matrix; ${advice}`);
}
