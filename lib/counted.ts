const IRREGULAR_PLURALS: Readonly<Record<string, string>> = { entry: "entries", index: "indices", vertex: "vertices" };

/** A count with its noun, for a message: "1 entry" or "2 entries". */
export function counted(count: number | bigint, noun: string): string {
  return `${count} ${Number(count) === 1 ? noun : (IRREGULAR_PLURALS[noun] ?? `${noun}s`)}`;
}
