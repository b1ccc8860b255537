import { basename } from "node:path";
import type { Command } from "commander";
import { hasFileAttributes } from "../backend/file-attributes.js";
import { encodeUtf8 } from "../host/web-classes.js";
import { writeFile } from "../host/write-file.js";
import { countInGrid, FINEST_RESOLUTION, type Grid, spy } from "../io/spy.js";
import { storeOf } from "../matrix/classes/store-of.js";
import { loadAndTell, matrixOf } from "./files.js";
import { parsePositiveInteger } from "./numbers.js";
import { formatCount, report } from "./output.js";
import { type ReadFlags, withReadFlags } from "./read-flags.js";

interface Flags extends ReadFlags {
  readonly out?: string;
  readonly title?: string;
  readonly resolution?: number;
}

/** The bit of each dot in a braille character, which is 4 dots high and 2 wide and so has square dots. */
const DOTS = [
  [0x01, 0x08],
  [0x02, 0x10],
  [0x04, 0x20],
  [0x40, 0x80],
];
const BRAILLE = 0x2800;

function drawInBraille({ rows, cols, counts }: Grid): string[] {
  const width = Math.ceil(cols / 2);
  const characters = Array.from({ length: Math.ceil(rows / 4) }, () => new Array<number>(width).fill(BRAILLE));
  for (const [cell, count] of counts.entries()) {
    const [i, j] = [Math.floor(cell / cols), cell % cols];
    if (count > 0) characters[i >> 2][j >> 1] |= DOTS[i & 3][j & 1];
  }
  const edge = "─".repeat(width);
  return [`┌${edge}┐`, ...characters.map((codes) => `│${String.fromCharCode(...codes)}│`), `└${edge}┘`];
}

/** The dots along a side that fit the terminal, with the frame, the caption and the prompt. */
function dotsThatFit(): number {
  const { columns, rows } = process.stdout;
  return Math.max(8, Math.min(2 * ((columns || 80) - 2), 4 * ((rows || 36) - 4)));
}

function draw(file: string, flags: Flags, command: Command): void {
  const { out, json, resolution, title = basename(file) } = flags;
  if (out !== undefined && !/\.svg$/i.test(out)) command.error(`error: ${out} must end in .svg`);
  if (resolution !== undefined && resolution > FINEST_RESOLUTION)
    command.error(`error: --resolution must be at most ${FINEST_RESOLUTION}`);
  const A = matrixOf(loadAndTell(file, flags));
  const { shape } = A;
  if (out !== undefined) {
    writeFile(out, [encodeUtf8(spy(A, { title, resolution }))], hasFileAttributes);
    report(json, { file, shape, out }, () => `Wrote ${out}.`);
    return;
  }
  const grid = countInGrid(storeOf("spy", A), resolution ?? dotsThatFit());
  const lines = drawInBraille(grid);
  report(json, { file, shape, nnz: grid.entries, lines }, () =>
    [...lines, `${title}: ${shape.join(" × ")}, ${formatCount(grid.entries)} entries`].join("\n"),
  );
}

export function addSpy(program: Command): void {
  const command = program
    .command("spy")
    .description("draw where a matrix has entries, in the terminal or as an SVG")
    .argument("<file>")
    .option("--out <file.svg>", "write an SVG instead of drawing in the terminal")
    .option("--title <text>", "by default the file's name")
    .option("--resolution <n>", "the most dots along a side", parsePositiveInteger);
  withReadFlags(command).action(draw);
}
