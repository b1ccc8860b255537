/** 10^power as `(significand + fraction / 2^64) · 2^exponent`, cut to its leading 128 bits. */
export function leadingBitsOfPowerOfTen(power: number): { significand: string; fraction: string; exponent: number } {
  const headroom = power < 0 ? 128 - 4 * power : 128;
  const scaled = power < 0 ? (1n << BigInt(headroom)) / 10n ** BigInt(-power) : (10n ** BigInt(power)) << 128n;
  const excess = scaled.toString(2).length - 64;
  const word = (shift: number): string => `0x${BigInt.asUintN(64, scaled >> BigInt(shift)).toString(16)}`;
  return { significand: word(excess), fraction: word(excess - 64), exponent: excess - headroom };
}
