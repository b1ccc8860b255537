// The output folder, and its record of the files that the generator wrote there and may therefore delete.
import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeFile } from "../host/write-file.js";
import { isInside } from "./plan.js";

const RECORD = ".generated.json";

/** Output path → its template. */
export type OutputRecord = Map<string, string>;

export function readOutput(outDir: string, path: string): string | undefined {
  const file = join(outDir, path);
  return existsSync(file) ? readFileSync(file, "utf8") : undefined;
}

export function writeOutput(outDir: string, path: string, text: string): void {
  const file = join(outDir, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFile(file, [Buffer.from(text)]);
}

/** Whether the file exists and, with links followed, lies in `outDir`. */
export function isRemovable(outDir: string, path: string): boolean {
  const file = join(outDir, path);
  return existsSync(file) && isInside(realpathSync(outDir), join(realpathSync(dirname(file)), "file"));
}

export function removeOutput(outDir: string, path: string): void {
  rmSync(join(outDir, path));
}

/** A damaged record counts as empty, so nothing is deleted on its word. */
export function readRecord(outDir: string): OutputRecord {
  const text = readOutput(outDir, RECORD) ?? "{}";
  try {
    return new Map(Object.entries(JSON.parse(text)).map(([path, template]) => [path, String(template)]));
  } catch {
    return new Map();
  }
}

export function writeRecord(outDir: string, record: OutputRecord): void {
  const entries = [...record].sort(([a], [b]) => (a < b ? -1 : 1));
  const text = `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`;
  if (record.size === 0) rmSync(join(outDir, RECORD), { force: true });
  else if (readOutput(outDir, RECORD) !== text) writeOutput(outDir, RECORD, text);
}
