// From the arguments of a call to the types, arrays and sizes that a custom kernel gets.

import { argumentError, checkInteger, checkOptions, typeError } from "../arguments.js";
import { counted } from "../counted.js";
import { promote } from "../dtype/promotion.js";
import { mayOverlap, type Raw } from "../dtype/raw.js";
import type { DType } from "../dtype/table.js";
import { storeOf } from "../matrix/classes/store-of.js";
import { type Types, valuesIn, withIType } from "../matrix/csr.js";
import { itypeFor } from "../matrix/indices.js";
import { type Operand, promoted, wholeRows } from "../matrix/operand.js";
import { shapeError } from "../matrix/shape.js";
import { checkScalar } from "../vector/element.js";
import {
  checkAttached,
  checkVector,
  commonDType,
  type Given,
  promoteWith,
  valuesOf,
  widenFor,
} from "../vector/given.js";
import { allocateValues, copyValues, rawScalar, type Values } from "../vector/values.js";
import { asVector } from "../vector/vector.js";
import type { Length, Parameter } from "./parameters.js";

export interface Bound extends Types {
  readonly arrays: readonly Raw[];
  readonly sizes: readonly number[];
  /** The `out` and `inout` arrays, as the caller gets them. */
  readonly results: Record<string, unknown>;
}

interface Argument extends Parameter {
  readonly where: string;
  readonly value?: unknown;
  readonly matrix?: Operand;
  readonly vector?: Given;
  readonly index?: number;
}

function readArgument(kernel: string, parameter: Parameter, given: Readonly<Record<string, unknown>>): Argument {
  const { name, kind, direction, length } = parameter;
  const where = `${kernel}: ${name}`;
  if (direction === "out") return { ...parameter, where };
  const value = given[name];
  if (value === undefined) throw argumentError(where, value, "given");
  const common = { ...parameter, where, value };
  if (kind === "csr") return { ...common, matrix: storeOf(where, value).operand() };
  if (length !== undefined) return { ...common, vector: checkVector(where, value) };
  if (kind === "value") return common;
  return { ...common, index: checkInteger(where, typeof value === "bigint" ? Number(value) : value) };
}

/** Scalars decide only when there is no matrix and no vector. */
function dtypeOf(all: readonly Argument[]): DType {
  const values = all.filter(({ kind }) => kind === "value");
  const vectors = values.flatMap(({ vector }) => vector ?? []);
  const dtypes = [
    ...all.flatMap(({ matrix }) => matrix?.csr.dtype ?? []),
    ...vectors.flatMap(({ dtype }) => dtype ?? []),
  ];
  if (dtypes.length > 0) return vectors.reduce(promoteWith, dtypes.reduce(promote));
  return vectors.length > 0
    ? commonDType(vectors)
    : values.reduce<DType>((dtype, { value }) => widenFor(dtype, value), "float64");
}

function needsInt64({ kind, matrix, vector, index = 0 }: Argument): boolean {
  if (matrix) return matrix.csr.itype === "int64";
  if (kind === "index" && vector)
    return ["int64", "uint64", "uint32"].includes(vector.dtype ?? "") || holdsLarge(vector);
  return itypeFor("int32", index, -1 - index) === "int64";
}

function holdsLarge(vector: Given): boolean {
  return !vector.dtype && promoteWith("int32", vector) !== "int32";
}

export function bind(kernel: string, parameters: readonly Parameter[], args: unknown): Bound {
  const names = parameters.flatMap(({ name, direction }) => (direction === "out" ? [] : [name]));
  const given = checkOptions(kernel, args as Record<string, unknown>, names);
  const all = parameters.map((parameter) => readArgument(kernel, parameter, given));
  const dtype = dtypeOf(all);
  const rows = new Map(all.flatMap(({ name, matrix }) => (matrix ? [[name, wholeRows(promoted(matrix, dtype))]] : [])));
  const itype = all.some(needsInt64) || [...rows.values()].some((a) => a.itype === "int64") ? "int64" : "int32";

  function sizeOf(where: string, length: Length): number {
    if (typeof length === "number") return length;
    const a = rows.get(length.of);
    if (a) return length.size === "nnz" ? a.indices.length : a[length.size as "rows" | "cols"];
    return checkInteger(`${where}: its length ${length.of}`, all.find(({ name }) => name === length.of)?.index, 0);
  }

  function valuesFor({ where, name, kind, direction, length, value, vector, index }: Argument): Values {
    const a = rows.get(name);
    if (a) return valuesIn(a);
    const type = kind === "value" ? dtype : itype;
    if (length === undefined)
      return { dtype: type, raw: rawScalar(type, checkScalar(where, index ?? value, type)), length: 1 };
    const size = sizeOf(where, length);
    if (!vector) return allocateValues(type, size);
    if (vector.length !== size)
      throw shapeError(kernel, `${name} has ${counted(vector.length, "element")}, but must have ${size}`);
    if (direction === "inout" && vector.dtype !== type)
      throw typeError(where, value, `a vector of ${type}, as it is changed in place`);
    return valuesOf(where, vector, type);
  }

  const values = all.map(valuesFor);
  const changed = values.filter((_, k) => all[k].direction === "inout");
  const [arrays, sizes, results] = [[] as Raw[], [] as number[], {} as Bound["results"]];
  for (const [k, { where, name, direction, length, value }] of all.entries()) {
    // Reading a plain array can run the caller's code, which may have taken an earlier buffer away.
    checkAttached(where, values[k]);
    const a = rows.get(name);
    if (a) {
      const { indptr, indices } = withIType(a, itype);
      arrays.push(indptr, indices);
      sizes.push(a.rows, a.cols, indices.length);
    }
    const isOverwritten = direction === "in" && changed.some(({ raw }) => mayOverlap(raw, values[k].raw));
    arrays.push((isOverwritten ? copyValues(values[k]) : values[k]).raw);
    if (length !== undefined) sizes.push(values[k].length);
    if (direction !== "in") results[name] = value ?? asVector(values[k]);
  }
  return { dtype, itype, arrays, sizes, results };
}
