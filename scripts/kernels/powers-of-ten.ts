/** 10^power as `significand · 2^exponent`, with the significand cut to its leading 64 bits. */
export function leadingBitsOfPowerOfTen(power: number): { significand: string; exponent: number } {
  const headroom = power < 0 ? 64 - 4 * power : 64;
  const scaled = power < 0 ? (1n << BigInt(headroom)) / 10n ** BigInt(-power) : (10n ** BigInt(power)) << 64n;
  const excess = scaled.toString(2).length - 64;
  return { significand: `0x${(scaled >> BigInt(excess)).toString(16)}`, exponent: excess - headroom };
}
