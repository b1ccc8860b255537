// A serialized matrix in the values that JSON keeps. docs/formats.md describes it; a change to it needs a new version.

import { allocateArray } from "../backend/allocate.js";
import { ARRAY_CLASSES, type ArrayClass, type Raw } from "../dtype/raw.js";
import { checkDType, DTYPE_TABLE, type DType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { checkIType } from "./indices.js";
import type { SerializedMatrix } from "./serialized.js";
import { fieldError } from "./serialized.js";

const INDEX_FIELDS = ["indptr", "indices", "row", "col"] as const;

/** What `toJSON` gives: a `SerializedMatrix` with plain arrays. A value that JSON has no number for is a string. */
export interface MatrixJSON<D extends DType = DType>
  extends Omit<SerializedMatrix<D>, "indptr" | "indices" | "row" | "col" | "data"> {
  readonly encoding: "json";
  readonly data: readonly (number | string)[];
  readonly indptr?: readonly number[];
  readonly indices?: readonly number[];
  readonly row?: readonly number[];
  readonly col?: readonly number[];
}

/** A string holds about 2^29 characters, and a number and its comma take at most 26. */
const MOST_NUMBERS = 2e7;

export function checkFitsInJSON(count: number): void {
  if (count <= MOST_NUMBERS) return;
  const limit = `${count} numbers, but JSON text holds about ${MOST_NUMBERS}`;
  throw new NonzerosError("ERR_LIMIT", `toJSON: the matrix needs ${limit}; use serialize, or writeMatrix`);
}

function itemOf(value: number | bigint): number | string {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? value : String(value);
}

export function toJSONForm<D extends DType>(serialized: SerializedMatrix<D>): MatrixJSON<D> {
  const fields = [...INDEX_FIELDS, "data" as const].filter((name) => serialized[name]);
  checkFitsInJSON(fields.reduce((count, name) => count + (serialized[name] as Raw).length, 0));

  const lists = fields.map((name) => [name, Array.from(serialized[name] as Iterable<number | bigint>, itemOf)]);
  return { ...serialized, encoding: "json", ...Object.fromEntries(lists) };
}

const SPECIAL_NUMBERS = ["NaN", "Infinity", "-Infinity", "-0"];

function numberOf(item: unknown, isBig: boolean): number | bigint | undefined {
  if (isBig) {
    const isWhole = typeof item === "string" ? /^-?\d{1,20}$/.test(item) : Number.isSafeInteger(item);
    return isWhole ? BigInt(item as string) : undefined;
  }
  if (typeof item === "number") return item;
  return SPECIAL_NUMBERS.includes(item as string) ? Number(item) : undefined;
}

function typedArrayOf(name: string, list: unknown, dtype: DType): Raw {
  if (!Array.isArray(list)) throw fieldError(name, list, "an array");

  const { storage } = DTYPE_TABLE[dtype];
  const array = allocateArray(ARRAY_CLASSES[storage] as ArrayClass<Raw>, list.length);
  const rounds = storage.startsWith("Float");
  for (let k = 0; k < array.length; k++) {
    const value = numberOf(list[k], storage.startsWith("Big"));
    if (value !== undefined) array[k] = value;
    if (value === undefined || (!rounds && array[k] !== value))
      throw fieldError(`${name}[${k}]`, list[k], `a number that fits the class ${storage}`);
  }
  return array;
}

/** The same fields, with typed arrays. The makers check the rest. */
export function fromJSONForm(json: MatrixJSON): SerializedMatrix {
  const itype = checkIType("deserialize", json.itype);
  const indices = INDEX_FIELDS.filter((name) => json[name] !== undefined).map((name) => [
    name,
    typedArrayOf(name, json[name], itype),
  ]);
  const data = typedArrayOf("data", json.data, checkDType("dtype", json.dtype));
  return { ...json, ...Object.fromEntries(indices), data };
}
