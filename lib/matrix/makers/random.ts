import { argumentError, checkInteger, checkOptions } from "../../arguments.js";
import { type DType, type IType, isComplex, isInteger } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { allocateRaw, allocateValues, castValues, type Values } from "../../vector/values.js";
import type { CSRMatrix } from "../classes/formats.js";
import { type Csr, checkEntriesFit, compress, rowIndices, withValues } from "../csr.js";
import { itypeFor } from "../indices.js";
import { operandOf } from "../operand.js";
import { allocateCoordinates, type Coordinates, toCoordinates, toIndexArray } from "../selection.js";
import { checkShape, type Shape } from "../shape.js";
import { asCSRMatrix, checkTypes, TYPE_OPTIONS, type TypeOptions } from "./options.js";

/** The settings of `random`. */
export interface RandomOptions<D extends DType = DType> extends TypeOptions<D> {
  /** The share of positions that get an entry; 0.01 by default. */
  readonly density?: number;
  /** The same seed gives the same matrix, on every platform. By default each call has a new one. */
  readonly seed?: number;
}

type Draw = () => number;

/** Past this density, going through every position beats drawing positions until enough are distinct. */
const DENSE = 0.2;
const WORKING_COPIES = 5;
const GREATEST_INTEGER = 100;

/** Uniform in [0, 1). Blackman and Vigna, "Scrambled linear pseudorandom number generators" (2021): xoshiro128**. */
export function uniformGenerator(seed: number): Draw {
  let [a, b, c, d] = [seed | 0, Math.floor(seed / 2 ** 32) | 0, 0x243f6a88, 0x13198a2e];
  const rotate = (x: number, bits: number): number => (x << bits) | (x >>> (32 - bits));
  function next(): number {
    const result = Math.imul(rotate(Math.imul(b, 5), 7), 9);
    const shifted = b << 9;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotate(d, 11);
    return result;
  }
  for (let warmUp = 0; warmUp < 64; warmUp++) next();
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
}

/** Knuth's selection sampling (The Art of Computer Programming, 3.4.2, algorithm S). */
function selectInTurn([rows, cols]: Shape, draw: Draw, row: Coordinates, col: Coordinates): void {
  for (let place = 0, k = 0; k < row.length; place++) {
    if (draw() * (rows * cols - place) >= row.length - k) continue;
    row[k] = Math.floor(place / cols);
    col[k++] = place % cols;
  }
}

function randomPattern(shape: Shape, itype: IType, count: number, draw: Draw): Csr {
  const [row, col, data] = [allocateCoordinates(count), allocateCoordinates(count), allocateRaw("int32", count)];
  const isDense = count > DENSE * shape[0] * shape[1];
  if (isDense) selectInTurn(shape, draw, row, col);
  for (let distinct = isDense ? count : 0; ; ) {
    for (let k = distinct; k < count; k++) {
      row[k] = Math.floor(draw() * shape[0]);
      col[k] = Math.floor(draw() * shape[1]);
    }
    const pattern = compress({
      dtype: "int32",
      itype,
      shape,
      symmetry: "general",
      row: toIndexArray(row, itype),
      col: toIndexArray(col, itype),
      data,
    });
    distinct = pattern.indices.length;
    if (distinct === count) return pattern;
    row.set(toCoordinates(rowIndices(pattern)));
    col.set(toCoordinates(pattern.indices));
  }
}

function randomValues(dtype: DType, count: number, draw: Draw): Values {
  const values = allocateValues(isComplex(dtype) ? "complex128" : "float64", count);
  const { raw } = values;
  for (let k = 0; k < raw.length; k++)
    raw[k] = isInteger(dtype) ? 1 + Math.floor(draw() * GREATEST_INTEGER) : 1 - draw();
  return castValues(values, dtype);
}

/** `round(density·rows·columns)` entries at random positions. Their parts are uniform in (0, 1], or in 1 … 100 for integers. */
export function random<D extends DType = "float64">(
  shape: readonly number[],
  options?: RandomOptions<D>,
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("random", arguments, 2, AFTER_OPTIONS);
  const { density = 0.01, seed, ...rest } = checkOptions("random", options, [...TYPE_OPTIONS, "density", "seed"]);
  const size = checkShape("random", shape);
  const { dtype, itype } = checkTypes("random", rest);
  if (typeof density !== "number" || !(density >= 0 && density <= 1))
    throw argumentError("random: density", density, "a number from 0 to 1");
  const draw = uniformGenerator(checkInteger("random: seed", seed ?? Math.floor(Math.random() * 2 ** 52)));
  const count = Math.round(density * size[0] * size[1]);
  checkEntriesFit(dtype, count, WORKING_COPIES);
  const pattern = randomPattern(size, itypeFor(itype, ...size, count), count, draw);
  return asCSRMatrix(operandOf(withValues(pattern, randomValues(dtype, count, draw))));
}
