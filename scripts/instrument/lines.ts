// Line coverage from several tools, merged: for each file, whether each line of code ran.
import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { run } from "../../lib/host/run-program.js";

export type Lines = Map<string, Map<number, boolean>>;

function note(lines: Lines, file: string, line: number, hasRun: boolean): void {
  const known = lines.get(file) ?? new Map<number, boolean>();
  lines.set(file, known.set(line, hasRun || (known.get(line) ?? false)));
}

export function readLcov(path: string): Lines {
  const lines: Lines = new Map();
  let file = "";
  for (const record of readFileSync(path, "utf8").split("\n")) {
    const [line, count] = record.slice(3).split(",").map(Number);
    if (record.startsWith("SF:")) file = record.slice(3);
    if (record.startsWith("DA:")) note(lines, file, line, count > 0);
  }
  return lines;
}

/** Marks what `other` saw run. Only `lines` says which lines are code. */
export function addRuns(lines: Lines, other: Lines): Lines {
  for (const [file, known] of lines)
    for (const line of known.keys()) if (other.get(file)?.get(line)) known.set(line, true);
  return lines;
}

interface GcovReport {
  readonly files: readonly { file: string; lines: readonly { line_number: number; count: number }[] }[];
}

/** A line of a template has run if it has for any type. A generated header has the lines of its template. */
export function readGcov(root: string): Lines {
  const lines: Lines = new Map();
  for (const notes of globSync("build/**/native/**/*.gcno", { cwd: root, dot: true })) {
    const report: GcovReport = JSON.parse(run("gcov", ["--json-format", "--stdout", notes], { cwd: root }));
    for (const { file, lines: counts } of report.files) {
      const path = relative(root, resolve(root, file));
      const template = path.replace(
        /^native\/generated\/(\w+\/[a-z_]+?)(_(u?int|float|complex)\d\w*)?\.([ch])$/,
        "native/templates/$1.$4.njk",
      );
      // The scalar operations are other lines for each kind of number.
      const name = path.includes("/scalar/") ? path.replace(/u?(int|float|complex)\d+/, "$1") : template;
      if (/^native\/(templates|runtime|generated\/scalar)\//.test(name))
        for (const { line_number, count } of counts) note(lines, name, line_number, count > 0);
    }
  }
  return lines;
}

/** Prints the lines that did not run, and gives the share of those that did. */
export function reportLines(lines: Lines): { share: number; total: number } {
  let [total, missed] = [0, 0];
  for (const [file, known] of [...lines].sort(([a], [b]) => a.localeCompare(b))) {
    const notRun = [...known].filter(([, hasRun]) => !hasRun).map(([line]) => line);
    if (notRun.length > 0) console.log(`${file}: ${notRun.sort((a, b) => a - b).join(" ")}`);
    total += known.size;
    missed += notRun.length;
  }
  return { share: 1 - missed / total, total };
}
