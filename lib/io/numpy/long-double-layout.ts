// NumPy calls both x87's 80 bits and IEEE's 128 "f16". Our files say which they hold; for others the values must tell.
import { formatError } from "../format-error.js";

/** A file's values lie within about the range of doubles, and stray bits seldom look as if they did. */
function isPlausible(signAndExponent: number): boolean {
  return Math.abs((signAndExponent & 0x7fff) - 0x3fff) < 1100;
}

/** The bits of the mantissa, 64 or 113. x87 leaves its last six bytes undefined. */
export function inferLongDoubleBits(file: string, words: Uint32Array): number {
  let [asX87, asQuad] = [0, 0];
  for (let k = 0; k < words.length; k += 4) {
    const x87Exponent = words[k + 2] & 0x7fff;
    // x87 stores the leading one, which is set unless the exponent is zero.
    if ((words[k + 1] >>> 31 === 1) !== x87Exponent > 0) return 113;
    asX87 += Number(isPlausible(x87Exponent));
    asQuad += Number(isPlausible(words[k + 3] >>> 16));
  }
  if (asX87 === asQuad && asQuad > 0)
    throw formatError(file, undefined, "its long doubles could be x87's or IEEE's 128-bit ones; save them as float64");
  return asQuad > asX87 ? 113 : 64;
}
