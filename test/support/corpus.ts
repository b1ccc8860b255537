// Public matrices, from the folder that NONZEROS_CORPUS names, and a reader for them that shares nothing with ours.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { c, type Entry, MIRRORS } from "./dense.js";

export const CORPUS = process.env.NONZEROS_CORPUS;

/** The rows of a folder's SOURCES.tsv, each with the `location` of its file. */
export function listing(folder: string): Record<string, string>[] {
  if (!CORPUS) return [];
  const [names, ...rows] = readFileSync(join(CORPUS, folder, "SOURCES.tsv"), "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"));
  return rows.map((row) => ({
    ...Object.fromEntries(names.map((name, k) => [name, row[k]])),
    location: join(CORPUS, folder, row[0]),
  }));
}

export function readPlainly(file: string, asStored = false): { shape: number[]; entries: Entry[] } {
  const bytes = readFileSync(file);
  const [banner, ...rest] = String(file.endsWith(".gz") ? gunzipSync(bytes) : bytes)
    .trim()
    .split(/[\r\n]+/);
  const [, object, layout, field, declared] = banner.toLowerCase().trim().split(/\s+/);
  const symmetry = asStored ? "general" : declared;
  const [size, ...lines] = rest
    .map((line) => line.trim())
    .filter((line) => line && line[0] !== "%")
    .map((line) => line.split(/\s+/).map(Number));
  const shape = object === "vector" ? [size[0], 1] : size.slice(0, 2);
  const slots: number[][] = [];
  for (let j = 1; layout === "array" && j <= shape[1]; j++) {
    for (let i = { general: 1, "skew-symmetric": j + 1 }[symmetry] ?? j; i <= shape[0]; i++) slots.push([i, j]);
  }
  const entries = lines.flatMap((line, k) => {
    const [i, j, re, im] =
      layout === "array" ? [...slots[k], ...line] : object === "vector" ? line.toSpliced(1, 0, 1) : line;
    const entry = { i: i - 1, j: j - 1, value: field === "pattern" ? c(1) : c(re, im) };
    return symmetry === "general" || i === j
      ? [entry]
      : [entry, { i: j - 1, j: i - 1, value: MIRRORS[symmetry](entry.value) }];
  });
  return { shape, entries };
}
