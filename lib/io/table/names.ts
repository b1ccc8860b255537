// What the names in a header row say about their columns.

import type { TableColumns } from "../options.js";

export type Meaning = "row" | "column" | "value" | "imaginary";

const NAMES: Readonly<Record<Meaning, RegExp>> = {
  row: /^(rows?|r|i|source|src|from|tail|origin|zeile|ligne|fila)$/,
  column: /^(col(umn)?s?|c|j|target|tgt|dst|dest(ination)?|to|head|spalte|colonne|columna)$/,
  value: /^(val(ue)?s?|v|x|data|weights?|w|entry|re(al)?(part)?|wert|valeur|valor)$/,
  imaginary: /^im(ag(inary)?)?(part)?$/,
};

/** Whether the column identifies its line, or something else. */
export function isIdName(name: string): boolean {
  return /^(id|index|.*_id)$/i.test(name);
}

/** Such a column holds numbers, but they are never the values of a matrix unless the caller says so. */
export function isNoValueName(name: string): boolean {
  return isIdName(name) || /^timestamp$/i.test(name);
}

export function meaningOf(name: string): Meaning | undefined {
  const word = name
    .toLowerCase()
    .replace(/[^a-z]/g, "")
    .replace(/(?<=.)(node|vertex)?(id|idx|ind|index|indices|no|num|number)?$/, "");
  const meaning = (Object.keys(NAMES) as Meaning[]).find((each) => NAMES[each].test(word));
  const isIndex = meaning === "row" || meaning === "column";
  return isIndex || !isNoValueName(name) ? meaning : undefined;
}

/** pandas and R write each row's label first, under no name. */
export function isLabelName(name: string): boolean {
  return name === "" || /^unnamed: \d+(\.\d+)?$/i.test(name);
}

/** Where the name stands. Capitals count only if that leaves a match. */
export function positionsOf(name: string, names: readonly string[]): number[] {
  const matching = (fold: (text: string) => string): number[] =>
    names.flatMap((each, k) => (fold(each) === fold(name) ? [k] : []));
  const exact = matching((text) => text);
  return exact.length > 0 ? exact : matching((text) => text.toLowerCase());
}

/** Whether the caller chose columns by name, and the cells have all those names. */
export function hasChosenNames(cells: readonly string[], columns: TableColumns | undefined): boolean {
  const names = Object.values(columns ?? {}).filter((column) => typeof column === "string");
  return names.length > 0 && names.every((name) => positionsOf(name, cells).length > 0);
}

/** Where each meaning stands, if the names give just one row and one column. */
export function namedColumns(names: readonly string[]): Partial<Record<Meaning, number>> | undefined {
  const meanings = names.map(meaningOf);
  const only = (meaning: Meaning): number | undefined =>
    meanings.includes(meaning) && meanings.indexOf(meaning) === meanings.lastIndexOf(meaning)
      ? meanings.indexOf(meaning)
      : undefined;
  const [row, column, value, imaginary] = (Object.keys(NAMES) as Meaning[]).map(only);
  return row === undefined || column === undefined ? undefined : { row, column, value, imaginary };
}
