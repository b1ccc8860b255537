// The three ways in which platforms lay out a `long double`, as little-endian 32-bit words.
import { allocateArray } from "../backend/allocate.js";
import { backend } from "../backend/loader.js";
import { type Binary, type FloatFormat, fromNumber, leastExponent, round } from "./binary-float.js";

export interface LongDoubleLayout extends FloatFormat {
  readonly words: number;
  /** The bits below the exponent. Only x87 stores the leading one among them. */
  readonly fractionBits: number;
  readonly exponentBits: number;
}

/** By the bits of the mantissa. */
export const LONG_DOUBLE_LAYOUTS: Readonly<Record<number, LongDoubleLayout>> = {
  53: { precision: 53, maxExponent: 1023, words: 2, fractionBits: 52, exponentBits: 11 },
  64: { precision: 64, maxExponent: 16383, words: 4, fractionBits: 64, exponentBits: 15 },
  113: { precision: 113, maxExponent: 16383, words: 4, fractionBits: 112, exponentBits: 15 },
};

export function longDouble(): LongDoubleLayout {
  return LONG_DOUBLE_LAYOUTS[backend().longDoubleBits];
}

export function decodeLongDouble(words: Uint32Array, index: number, layout: LongDoubleLayout): Binary {
  let bits = 0n;
  for (let w = layout.words - 1; w >= 0; w--) bits = (bits << 32n) | BigInt(words[index * layout.words + w]);
  const leadingOne = 1n << BigInt(layout.precision - 1);
  const fraction = BigInt.asUintN(layout.fractionBits, bits);
  const head = Number(BigInt.asUintN(layout.exponentBits + 1, bits >> BigInt(layout.fractionBits)));
  const negative = head >> layout.exponentBits === 1;
  const biased = head & (2 * layout.maxExponent + 1);
  if (biased === 0) return { negative, significand: fraction, exponent: leastExponent(layout) };
  // Without its leading one, an x87 value is no number to the processor.
  if (layout.fractionBits === layout.precision && fraction < leadingOne) return fromNumber(Number.NaN);
  if (biased > 2 * layout.maxExponent) {
    return fromNumber(fraction % leadingOne !== 0n ? Number.NaN : negative ? -Infinity : Infinity);
  }
  return { negative, significand: fraction | leadingOne, exponent: leastExponent(layout) + biased - 1 };
}

/** `value` must have been rounded to the layout. */
export function encodeLongDouble(words: Uint32Array, index: number, value: Binary, layout: LongDoubleLayout): void {
  const leadingOne = 1n << BigInt(layout.precision - 1);
  let { significand } = value;
  let biased = significand < leadingOne ? 0 : value.exponent - leastExponent(layout) + 1;
  if (!Number.isFinite(value.exponent)) {
    biased = 2 * layout.maxExponent + 1;
    significand = Number.isNaN(value.exponent) ? leadingOne | (leadingOne >> 1n) : leadingOne;
  }
  const head = (value.negative ? 1 << layout.exponentBits : 0) | biased;
  let bits = (BigInt(head) << BigInt(layout.fractionBits)) | BigInt.asUintN(layout.fractionBits, significand);
  for (let w = 0; w < layout.words; w++, bits >>= 32n) words[index * layout.words + w] = Number(bits & 0xffffffffn);
}

/** The values in another layout, rounded if it is narrower, in a new array whose padding is zero. */
export function relayLongDoubles(words: Uint32Array, from: LongDoubleLayout, to: LongDoubleLayout): Uint32Array {
  const count = words.length / from.words;
  const relaid = allocateArray(Uint32Array, count * to.words);
  if (from !== to) {
    for (let k = 0; k < count; k++) encodeLongDouble(relaid, k, round(decodeLongDouble(words, k, from), to), to);
    return relaid;
  }
  relaid.set(words);
  // x87 uses ten of its sixteen bytes.
  for (let k = 0; to.precision === 64 && k < relaid.length; k += to.words) {
    relaid[k + 2] &= 0xffff;
    relaid[k + 3] = 0;
  }
  return relaid;
}
