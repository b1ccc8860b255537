// Moves values between the reference and the library, by means that do not depend on the library's conversions.
import { expect } from "vitest";
import { type C, c, type Dense, denseFromEntries, tabulate } from "./dense.js";

const INTEGER_DTYPES = ["int32", "uint32", "int64", "uint64"] as const;
export const FLOATING_DTYPES = ["float32", "float64", "float128", "complex64", "complex128", "complex256"] as const;
export const DTYPES = [...INTEGER_DTYPES, ...FLOATING_DTYPES] as const;
export const ITYPES = ["int32", "int64"] as const;
export const TYPE_PAIRS = DTYPES.flatMap((dtype) => ITYPES.map((itype) => ({ dtype, itype })));

export const isComplex = (dtype: string) => dtype.startsWith("complex");
export const isUnsigned = (dtype: string) => dtype.startsWith("uint");
export const SIGNED_DTYPES = DTYPES.filter((dtype) => !isUnsigned(dtype));

/** An input for the dtype. Unsigned types get a negative number's wrapped value. */
export function toInput(dtype: string, { re, im }: C): any {
  if (isComplex(dtype)) return { re, im };
  if (dtype === "uint32") return re >>> 0;
  return dtype === "uint64" ? BigInt.asUintN(64, BigInt(re)) : re;
}

/** Undoes `toInput`: wrapping is a ring homomorphism, so sums and products of wrapped values come back too. */
export function fromScalar(dtype: string, value: any): C {
  if (isComplex(dtype)) return c(Number(value.re) + 0, Number(value.im) + 0);
  if (dtype === "uint32") return c(value | 0);
  return c(Number(dtype === "uint64" ? BigInt.asIntN(64, value) : value) + 0);
}

export const fromVector = (dtype: string, values: Iterable<unknown>) =>
  Array.from(values, (value) => fromScalar(dtype, value));

/** Text compares much faster than objects, and shows −0 as 0. */
const text = (values: C[]) => values.map(({ re, im }) => (im === 0 ? `${re}` : `${re},${im}`)).join(" ");

export function expectValues(dtype: string, actual: Iterable<unknown>, expected: C[]) {
  expect(text(fromVector(dtype, actual))).toBe(text(expected));
}

export function expectDense(actual: Dense, expected: Dense) {
  expect([actual.rows, actual.cols, actual.at.map(text)]).toEqual([
    expected.rows,
    expected.cols,
    expected.at.map(text),
  ]);
}

/** Checks the matrix through both `get` and `find`, whose entries must be in order and distinct. */
export function expectMatrix(A: any, expected: Dense) {
  const [rows, cols] = A.shape;
  expectDense(
    tabulate(rows, cols, (i, j) => fromScalar(A.dtype, A.get(i, j))),
    expected,
  );
  const { row, col, data } = A.find();
  const entries = fromVector(A.dtype, data).map((value, k) => ({ i: Number(row[k]), j: Number(col[k]), value }));
  const keys = entries.map(({ i, j }) => i * cols + j);
  expect(keys).toEqual([...new Set(keys)].sort((a, b) => a - b));
  expectDense(denseFromEntries(rows, cols, entries), expected);
}

export const near = (values: number[], digits = 13) => values.map((value) => expect.closeTo(value, digits));

export function expectError(run: () => unknown, code: string, message: RegExp | string = "") {
  let thrown: any;
  try {
    run();
  } catch (error) {
    thrown = error;
  }
  expect(thrown, "nothing was thrown").toBeDefined();
  expect(thrown.message).toMatch(message);
  expect([thrown.name, thrown.code]).toEqual(["NonzerosError", code]);
  return thrown;
}

export function detach(array: { buffer: ArrayBufferLike }) {
  structuredClone(array.buffer, { transfer: [array.buffer as ArrayBuffer] });
}

/** A copy of the bytes of a typed array, or of one of the library's own. */
export const bytesOf = (array: ArrayBufferView) =>
  Buffer.from(Buffer.from(array.buffer, array.byteOffset, array.byteLength));
