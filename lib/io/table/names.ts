// What the names in a header row say about their columns.

export type Meaning = "row" | "column" | "value" | "imaginary";

const NAMES: Readonly<Record<Meaning, RegExp>> = {
  row: /^(rows?|r|i|source|src|from|tail|origin|zeile|ligne|fila)$/,
  column: /^(col(umn)?s?|c|j|target|tgt|dst|dest(ination)?|to|head|spalte|colonne|columna)$/,
  value: /^(val(ue)?s?|v|x|data|weights?|w|entry|re(al)?(part)?|wert|valeur|valor)$/,
  imaginary: /^im(ag(inary)?)?(part)?$/,
};

export function meaningOf(name: string): Meaning | undefined {
  const word = name
    .toLowerCase()
    .replace(/[^a-z]/g, "")
    .replace(/(?<=.)(node|vertex)?(id|idx|ind|index|indices|no|num|number)?$/, "");
  return (Object.keys(NAMES) as Meaning[]).find((meaning) => NAMES[meaning].test(word));
}

/** pandas and R write each row's label first, under no name. */
export function isLabelName(name: string): boolean {
  return name === "" || /^unnamed: \d+$/i.test(name);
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
