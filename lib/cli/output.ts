// What the commands print.

/** Text from a file must not reach a terminal as control sequences. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 4);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["bytes", "kB", "MB", "GB", "TB"][power]}`;
}

/** Names and values in two columns. A value may have several lines. */
export function formatFacts(facts: Readonly<Record<string, string | undefined>>): string {
  const rows = Object.entries(facts).filter((row): row is [string, string] => Boolean(row[1]));
  const width = Math.max(...rows.map(([name]) => name.length)) + 2;
  return rows.map(([name, value]) => name.padEnd(width) + value.replaceAll("\n", `\n${" ".repeat(width)}`)).join("\n");
}

/** Prints the result as one JSON object, or else the text. */
export function report(json: boolean | undefined, result: object, text: () => string): void {
  console.log(json ? JSON.stringify(result) : printable(text()));
}
