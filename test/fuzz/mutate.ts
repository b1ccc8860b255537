import { pick, type Random } from "../support/random.js";

const WORDS = [
  ...'\n\r\t ,;"%#-+.eD()\0',
  "0",
  "-1",
  "1e999",
  "nan",
  "2147483648",
  "9007199254740993",
  "99999",
  "1e-9",
  "symmetric",
  "hermitian",
  "complex",
  "pattern",
  "array",
  "vector",
  "<c16",
  ">u8",
  "<f16",
  "|b1",
  "True",
];
const BYTES = [0, 1, 2, 0x7f, 0x80, 0xff];

/** A few small changes, some of them with bytes of another seed. */
export function mutate(random: Random, seed: Buffer, others: readonly Buffer[]): Buffer {
  let bytes = seed;
  for (let changes = 1 + random(1 + random(4)); changes > 0; changes--) {
    const at = random(bytes.length + 1);
    const splice = (removed: number, added: ArrayLike<number> = []) =>
      Buffer.concat([bytes.subarray(0, at), Uint8Array.from(added), bytes.subarray(at + removed)]);
    const stretchOf = (other: Buffer) => other.subarray(random(other.length + 1)).subarray(0, random(40));
    const word = Buffer.from(pick(random, WORDS));
    bytes = pick(random, [
      () => splice(1, [bytes[at] ^ (1 << random(8))]),
      () => splice(1, [pick(random, BYTES)]),
      () => splice(4, Buffer.alloc(4, pick(random, BYTES))),
      () => splice(1, [48 + random(10)]),
      () => splice(1 + random(8)),
      () => splice(random(4) ? 1 : Infinity),
      () => splice(random(3), word),
      () => splice(word.length, word),
      () => splice(0, stretchOf(bytes)),
      () => splice(random(40), stretchOf(pick(random, others))),
    ])();
  }
  return bytes;
}
