// From the text of a Fortran format to its edit descriptors.

type Step =
  | { readonly kind: "number"; readonly width: number; readonly decimals: number; readonly isReal: boolean }
  | { readonly kind: "group"; readonly items: readonly Descriptor[] }
  /** nX, TRn and TLn. */
  | { readonly kind: "move"; readonly by: number }
  /** Tn, with the column counted from 0. */
  | { readonly kind: "tab"; readonly to: number }
  /** kP. */
  | { readonly kind: "scale"; readonly power: number }
  /** A slash. */
  | { readonly kind: "line" };

export type Descriptor = Step & { readonly repeat: number };

const LONGEST_FORMAT = 1000;
/** One descriptor or mark. Commas between them are optional, as most compilers have it. */
const TOKEN = new RegExp(
  [
    /(?<power>[-+]?\d{1,2})P/,
    /(?<skip>\d{0,3})X/,
    /(?<tab>T[LR]?)(?<columns>\d{1,3})/,
    /(?<repeat>\d{0,4})(?:(?<letter>ES|EN|[IEDFG])(?<width>\d{1,3})(?:\.(?<decimals>\d{1,3})(?:E\d)?)?|(?<mark>[(/]))/,
    // These but the parenthesis mean nothing on input, or say what holds anyway.
    /[),:]|BN|S[PS]?/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gy",
);

function stepOf({
  power,
  skip,
  tab,
  columns,
  letter,
  width,
  decimals,
  mark,
}: Record<string, string>): Step | undefined {
  if (power !== undefined) return { kind: "scale", power: Number(power) };
  if (skip !== undefined) return { kind: "move", by: Number(skip || 1) };
  if (tab === "T") return { kind: "tab", to: Number(columns) - 1 };
  if (tab !== undefined) return { kind: "move", by: tab === "TR" ? Number(columns) : -Number(columns) };
  if (mark === "/") return { kind: "line" };
  if (letter === undefined) return undefined;

  const isReal = letter !== "I";
  return { kind: "number", width: Number(width), decimals: isReal ? Number(decimals ?? 0) : 0, isReal };
}

/** Programs that declare 4(1X,E15.8) often print 16 columns, with a sign or a digit in the first. */
function withGapInField(items: readonly Descriptor[]): readonly Descriptor[] {
  const [gap, field, ...rest] = items.filter(({ kind }) => kind !== "scale");
  const isGapAndField = gap?.kind === "move" && gap.by > 0 && field?.kind === "number" && field.repeat === 1;
  if (!isGapAndField || rest.length > 0) return items;

  const widened = { ...field, width: gap.by + field.width };
  return items.filter((item) => item !== gap).map((item) => (item === field ? widened : item));
}

/** `format` has balanced parentheses, and is within a pair. Gives `undefined` if it is no format for numbers. */
export function descriptorsOf(format: string): readonly Descriptor[] | undefined {
  if (format.length > LONGEST_FORMAT) return undefined;
  const inner = format.slice(1, -1).replaceAll(" ", "").toUpperCase();

  // The groups that are open, with the whole format first.
  const open: { repeat: number; items: Descriptor[] }[] = [{ repeat: 1, items: [] }];
  let length = 0;
  for (const { 0: token, groups = {} } of inner.matchAll(TOKEN)) {
    const repeat = Number(groups.repeat || 1);
    if (repeat === 0 || Number(groups.width) === 0) return undefined;
    length += token.length;

    const step = stepOf(groups);
    const { items } = open[open.length - 1];
    if (step) {
      items.push({ ...step, repeat });
    } else if (groups.mark === "(") {
      open.push({ repeat, items: [] });
    } else if (token === ")") {
      const [closed] = open.splice(-1);
      open[open.length - 1].items.push({ kind: "group", repeat: closed.repeat, items: withGapInField(items) });
    }
  }
  return length === inner.length ? open[0].items : undefined;
}
