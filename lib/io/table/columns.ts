// Which cells of a line hold what.
import { isComplex } from "../../dtype/table.js";
import { formatError } from "../format-error.js";
import type { ReadSettings } from "../options.js";
import { isLabelName, meaningOf, namedColumns } from "./names.js";
import type { Survey } from "./survey.js";

export interface Columns {
  /** 2 for entries, and 0 for a plain table. */
  readonly indexFields: number;
  readonly valueFields: number;
  /** The values on a line. */
  readonly width: number;
  /** The cells that the parser gets, in its order. */
  readonly chosen: readonly number[];
  /** The cells before this one are empty on every line. Of the rest, those that are not chosen are ignored. */
  readonly margin: number;
  readonly cells: number;
}

function range(begin: number, end: number): number[] {
  return Array.from({ length: Math.max(end - begin, 0) }, (_, k) => begin + k);
}

function chooseByName(
  file: string,
  line: number,
  names: readonly string[],
  filled: readonly number[],
): number[] | undefined {
  const named = namedColumns(names);
  if (!named) {
    const [first, second] = filled.map((k) => meaningOf(names[k] ?? ""));
    const isMisleading = (first && first !== "row" && first !== "value") || second === "row";
    if (isMisleading)
      throw formatError(
        file,
        line,
        `the names above, ${names.join(", ")}, leave in doubt which is the row and which the column`,
      );
    return undefined;
  }
  const indices = [named.row, named.column] as number[];
  const others = filled.filter(
    (k) => !indices.includes(k) && k !== named.imaginary && !/^(id|index)$/i.test(names[k] ?? ""),
  );
  if (named.value === undefined && others.length > 1)
    throw formatError(
      file,
      line,
      `the values could be in any of ${others.map((k) => names[k]).join(", ")}; name one of them "value"`,
    );
  const value = named.value ?? others[0];
  return value === undefined
    ? indices
    : [...indices, value, ...(named.imaginary === undefined ? [] : [named.imaginary])];
}

export function chooseColumns(file: string, survey: Survey, settings: ReadSettings): Columns {
  const { declaration, first } = survey;
  const isArray = declaration ? declaration.layout === "array" : settings.wanted !== "sparse";
  const declaredParts = declaration?.field === "complex" ? 2 : 1;
  if (!first)
    return { indexFields: isArray ? 0 : 2, valueFields: declaredParts, width: 1, chosen: [], margin: 0, cells: 0 };
  const margin = first.cells.findIndex((cell, k) => cell || survey.names?.[k]);
  // R's write.table leaves out even the empty name of the labels.
  const lacksLabelName = survey.names?.length === first.cells.length - 1 && first.text.trimStart().startsWith('"');
  const names = lacksLabelName ? ["", ...(survey.names ?? [])] : survey.names;
  const cells = Math.max(first.cells.length, names?.length ?? 0, declaration && !isArray ? 2 + declaredParts : 0);
  const filled = range(names && isLabelName(names[margin] ?? "") ? margin + 1 : margin, cells);
  if (isArray) {
    if (filled.length % declaredParts !== 0)
      throw formatError(file, first.line, `the line has ${filled.length} cells, but complex values take two each`);
    return {
      indexFields: 0,
      valueFields: declaredParts,
      width: filled.length / declaredParts,
      chosen: filled,
      margin,
      cells,
    };
  }
  const byName = names && chooseByName(file, first.line, names, filled);
  const chosen = byName ?? filled;
  const mayBeComplex =
    byName ||
    declaredParts === 2 ||
    (settings.dtype && isComplex(settings.dtype)) ||
    meaningOf(names?.at(-1) ?? "") === "imaginary";
  if (chosen.length < 2 || chosen.length > (mayBeComplex ? 4 : 3)) {
    const hint =
      chosen.length === 4
        ? "a complex dtype reads the last two as the parts of a value"
        : "readDense and readVector read plain tables";
    throw formatError(
      file,
      first.line,
      `the line has ${chosen.length} cells, but an entry has a row, a column and perhaps a value; ${hint}`,
    );
  }
  return { indexFields: 2, valueFields: chosen.length - 2, width: 1, chosen, margin, cells };
}
