import { LARGE } from "./matrices.js";
import { OURS, type Times } from "./measure.js";

function milliseconds(seconds: number): string {
  return String(Number((seconds * 1000).toPrecision(3)));
}

/** A Markdown table of one operation's times by matrix. A ratio is the peer's time ÷ ours. */
export function formatTable(title: string, byMatrix: Readonly<Record<string, Times>>): string {
  const peers = Object.keys(Object.values(byMatrix)[0]).filter((name) => name !== OURS);
  const ratio = (times: Times, peer: string): number => times[peer] / times[OURS];
  const rows = [
    [title, `${OURS}, ms`, ...peers.flatMap((peer) => [`${peer}, ms`, "ratio"])],
    ...Object.entries(byMatrix).map(([matrix, times]) => [
      matrix,
      milliseconds(times[OURS]),
      ...peers.flatMap((peer) => [milliseconds(times[peer]), ratio(times, peer).toFixed(2)]),
    ]),
  ];
  if (LARGE.every((matrix) => matrix in byMatrix)) {
    const mean = (peer: string): number =>
      LARGE.reduce((product, matrix) => product * ratio(byMatrix[matrix], peer), 1) ** (1 / LARGE.length);
    rows.push(["large, geometric mean", "", ...peers.flatMap((peer) => ["", mean(peer).toFixed(2)])]);
  }
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row: string[]): string =>
    `| ${row.map((cell, k) => (k ? cell.padStart(widths[k]) : cell.padEnd(widths[k]))).join(" | ")} |`;
  const rule = widths.map((width, k) => "-".repeat(width - 1) + (k ? ":" : "-"));
  return [rows[0], rule, ...rows.slice(1)].map(line).join("\n");
}

export function formatMemory(byMatrix: Readonly<Record<string, number>>): string {
  const figures = Object.entries(byMatrix).map(([matrix, ratio]) => `${matrix} ${ratio.toFixed(2)}`);
  return `Peak memory beyond the inputs ÷ the result: ${figures.join(", ")}`;
}

export function formatFill(byMatrix: Readonly<Record<string, Readonly<Record<string, number>>>>): string {
  const figures = Object.entries(byMatrix).map(([matrix, fill]) => {
    const ratios = Object.keys(fill)
      .filter((name) => name !== OURS)
      .map((peer) => `, ${(fill[OURS] / fill[peer]).toFixed(2)} of ${peer}'s`);
    return `${matrix} ${(fill[OURS] / 1e6).toPrecision(3)} M${ratios.join("")}`;
  });
  return `Entries of the factors: ${figures.join("; ")}`;
}
