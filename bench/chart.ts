// The ratios as an SVG bar chart on a logarithmic axis, each with a tick at its target.
import { rounded } from "./report.js";
import type { Results } from "./results.js";
import { isMet, SPEED_TARGETS } from "./targets.js";

const [WIDTH, LEFT, TOP, LINE, DECADE] = [760, 270, 64, 22, 210];
const GRID = [1, 2, 5, 10, 20, 50, 100];

const xOf = (ratio: number): number => Math.round(LEFT + DECADE * Math.log10(ratio));

function text(x: number, y: number, words: string, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${words}</text>`;
}

export function drawChart(results: Results): string {
  const shown = SPEED_TARGETS.filter((target) => !Number.isNaN(target.measured(results)));
  const bottom = TOP + LINE * shown.length;
  const grid = GRID.flatMap((ratio) => [
    `<path d="M${xOf(ratio)} ${TOP - 4}V${bottom}" stroke="#d0d7de"/>`,
    text(xOf(ratio), bottom + 16, `${ratio}×`, 'text-anchor="middle"'),
  ]);
  const bars = shown.flatMap((target, k) => {
    const [ratio, least, y] = [target.measured(results), target.least ?? 1, TOP + LINE * k];
    const colour = isMet(target, ratio) ? "#54aeff" : "#f0883e";
    return [
      text(LEFT - 24, y + 12, target.title, 'text-anchor="end"'),
      `<path d="M${LEFT} ${y + 8}H${xOf(ratio)}" stroke="${colour}" stroke-width="14"/>`,
      `<path d="M${xOf(least)} ${y - 1}v18" stroke="#1f2328" stroke-width="2"/>`,
      text(xOf(Math.max(ratio, least)) + 6, y + 12, rounded(ratio)),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 28}" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    "<title>The peer's time ÷ ours</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(16, 24, "Times as fast as SciPy, or as the peer that is named", 'font-size="16" font-weight="bold"'),
    text(16, 44, `${results.description} A tick marks each target.`),
    ...grid,
    ...bars,
    "</svg>\n",
  ].join("\n");
}
