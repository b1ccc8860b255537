// The results as Markdown tables.
import { MACHINE_FIGURES, type MachineFigures } from "./machine.js";
import { LARGE } from "./matrices.js";
import { OURS } from "./peer.js";
import { type Results, type Row, ratioOver } from "./results.js";
import { FIGURES, type Figures } from "./rows/operation.js";
import { isMet, TARGETS } from "./targets.js";

export function rounded(figure: number | undefined): string {
  return figure === undefined || Number.isNaN(figure) ? "" : String(Number(figure.toPrecision(3)));
}

function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, k) => (k ? cell.padStart(widths[k]) : cell.padEnd(widths[k]))).join(" | ")} |`;
  const rule = widths.map((width, k) => "-".repeat(width - 1) + (k ? ":" : "-"));
  return [rows[0], rule, ...rows.slice(1)].map(line).join("\n");
}

/** One operation, with a column for each matrix. */
export function formatRow(title: string, row: Row): string {
  const [matrices, cells] = [Object.keys(row), Object.values(row)];
  const means = LARGE.every((matrix) => matrix in row) ? [LARGE] : [];
  const noMean = means.map(() => "");
  const peers = Object.keys(cells[0].seconds).filter((name) => name !== OURS);
  const figures = (Object.keys(FIGURES) as (keyof Figures)[]).filter((name) => cells.some((cell) => cell[name]));
  const columns = [...matrices.map((matrix) => [matrix]), ...means];
  return table([
    [title, ...matrices, ...means.map(() => "Large")],
    [
      "Our milliseconds",
      ...cells.map(({ seconds }) => (seconds[OURS] === Infinity ? "refused" : rounded(1000 * seconds[OURS]))),
      ...noMean,
    ],
    ...peers.map((peer) => [`${peer} ÷ ours`, ...columns.map((over) => rounded(ratioOver(row, over, [peer])))]),
    ...figures.map((name) => [FIGURES[name], ...cells.map((cell) => rounded(cell[name])), ...noMean]),
  ]);
}

export function formatMachine(machine: MachineFigures): string {
  const names = Object.keys(MACHINE_FIGURES) as (keyof MachineFigures)[];
  return table([["This machine", ""], ...names.map((name) => [MACHINE_FIGURES[name], rounded(machine[name])])]);
}

export function formatTargets(results: Results): string {
  const lines = TARGETS.flatMap((target) => {
    const figure = target.measured(results);
    const bound = target.least ? `≥ ${rounded(target.least)}` : `≤ ${target.most}`;
    return Number.isNaN(figure) ? [] : [[target.title, bound, rounded(figure), isMet(target, figure) ? "yes" : "NO"]];
  });
  return table([["Target", "Bound", "Measured", "Met"], ...lines]);
}
