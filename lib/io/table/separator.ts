// Which character separates the cells of a table.
import type { ReadSettings } from "../options.js";
import { isLikeNumber, isNumber, type Separator, splitCells } from "./cells.js";
import type { Line } from "./sample.js";

/** In the order that they are preferred. A comma is late, since it may be a decimal mark. */
const SEPARATORS: readonly Separator[] = [";", "\t", "|", ",", " "];

/** Two numbers, or nothing but numbers, weigh for a separator; a cell that it leaves half split weighs against it. */
function fitOf(cells: readonly string[]): number {
  const numbers = cells.filter(isNumber).length;
  const garbled = cells.filter(isLikeNumber).length - numbers;
  return numbers >= 2 || numbers === cells.length ? Math.max(numbers - garbled, 0.5) : 0;
}

/** A spreadsheet gives every line the same number of tabs, and starts with one only if its first cell is empty. */
function hasEmptyTabCells(lines: readonly Line[]): boolean {
  const widths = new Set(lines.map(({ text }) => text.split("\t").length));
  const starts = new Set(lines.map(({ text }) => text.startsWith("\t")));
  return widths.size === 1 && starts.size === 2;
}

export function chooseSeparator(lines: readonly Line[], { decimal, wanted }: ReadSettings): Separator {
  if (hasEmptyTabCells(lines)) return "\t";

  const numbers = lines.map(({ text }) => text.trim()).filter(isLikeNumber);
  // One column with decimal commas looks like two, but for its whole numbers.
  if (wanted === "vector" && numbers.every(isNumber) && numbers.some((number) => !number.includes(","))) return " ";
  const occurs = (separator: Separator): boolean =>
    separator === " " || lines.some(({ text }) => text.includes(separator));
  const isQuoted = lines.some(({ text }) => /"\s*,|,\s*"/.test(text));
  const candidates = SEPARATORS.filter(
    (separator) => occurs(separator) && (separator !== "," || decimal !== "," || isQuoted),
  );
  const fits = candidates.map((separator) =>
    lines.reduce((total, { text }) => total + fitOf(splitCells(text, separator)), 0),
  );
  const best = candidates[fits.indexOf(Math.max(...fits))];
  // Tabs may only be lining the numbers up. They matter just where a cell is a name, which may be empty or hold spaces.
  const hasNames = lines.some(({ text }) => text.includes("\t") && !splitCells(text, " ").every(isNumber));
  return best === "\t" && !hasNames ? " " : best;
}
