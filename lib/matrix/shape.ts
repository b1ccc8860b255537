import { describe, typeError } from "../arguments.js";
import { counted } from "../counted.js";
import { NonzerosError } from "../errors.js";

/** Rows and columns. */
export type Shape = readonly [rows: number, cols: number];

export function formatShape([rows, cols]: Shape): string {
  return `${rows} × ${cols}`;
}

export function shapeOf(rows: number, cols: number): Shape {
  return Object.freeze([rows, cols] as const);
}

export function isSameShape(a: Shape, b: Shape): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

export function shapeError(where: string, message: string): NonzerosError {
  return new NonzerosError("ERR_SHAPE", `${where}: ${message}`);
}

export function checkDimension(where: string, size: unknown): number {
  if (Number.isSafeInteger(size) && (size as number) >= 0) return (size as number) + 0;
  throw new NonzerosError("ERR_SHAPE", `${where} is ${describe(size)}, but must be a whole number from 0 to 2^53 − 1`);
}

export function checkShape(where: string, shape: unknown): Shape {
  if (!Array.isArray(shape) || shape.length !== 2) {
    throw shapeError(where, `shape is ${describe(shape)}, but must be [rows, columns]`);
  }
  return shapeOf(checkDimension(`${where}: shape[0]`, shape[0]), checkDimension(`${where}: shape[1]`, shape[1]));
}

export function checkSquare(where: string, shape: Shape): number {
  if (shape[0] !== shape[1]) throw shapeError(where, `the matrix is ${formatShape(shape)}, but must be square`);
  return shape[0];
}

export function checkLength(where: string, name: string, length: number, expected: number, shape: Shape): void {
  if (length !== expected)
    throw shapeError(where, `${name} has ${counted(length, "entry")}, but the matrix is ${formatShape(shape)}`);
}

export type Axis = "row" | "column";

/** What an index counts. */
export type Indexed = Axis | "vertex";

export function indexError(where: string, index: unknown, size: number, axis: Indexed): NonzerosError {
  if (typeof index !== "number" && typeof index !== "bigint") return typeError(where, index, "a number");
  const reason = Number.isInteger(Number(index)) ? `outside the ${counted(size, axis)}` : "not a whole number";
  return new NonzerosError("ERR_INDEX", `${where} is ${index}, which is ${reason}`);
}

export function checkIndex(where: string, index: unknown, size: number, axis: Indexed, name?: string): number {
  if (Number.isInteger(index) && (index as number) >= 0 && (index as number) < size) return (index as number) + 0;
  if (typeof index === "bigint" && index >= 0n && index < size) return Number(index);
  throw indexError(`${where}: ${name ?? `the ${axis}`}`, index, size, axis);
}

export function checkSameShape(where: string, a: Shape, b: Shape): void {
  if (!isSameShape(a, b)) throw shapeError(where, `B is ${formatShape(b)}, but must be ${formatShape(a)} like A`);
}

export function checkInnerShape(where: string, a: Shape, b: Shape): void {
  if (a[1] !== b[0])
    throw shapeError(where, `B is ${formatShape(b)}, but must have ${counted(a[1], "row")}, as A is ${formatShape(a)}`);
}
