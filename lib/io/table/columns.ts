// Which cells of a line hold what.
import { counted } from "../../counted.js";
import { formatError } from "../format-error.js";
import type { ReadSettings } from "../options.js";
import { chooseEntryCells } from "./entry-columns.js";
import { type Heading, headingOf, positionOf } from "./heading.js";
import type { Survey } from "./survey.js";

export interface Columns {
  /** 2 for entries, 1 for those of a vector, and 0 for a grid. */
  readonly indexFields: number;
  readonly valueFields: number;
  /** The values on a line. */
  readonly width: number;
  /** The cells that the parser gets, in its order. */
  readonly chosen: readonly number[];
  /** The cells before this one are empty on every line. Of the rest, those that are not chosen are ignored. */
  readonly margin: number;
  readonly cells: number;
  /** Whether the lines are taken for entries, though neither the file nor the caller says that they are. */
  readonly mayBeGrid?: boolean;
}

/** `parts` is the number of cells that a value takes. */
function gridColumns(heading: Heading, parts: number, { columns }: ReadSettings): Columns {
  const { file, line, margin, cells, filled } = heading;
  if (filled.length % parts !== 0)
    throw formatError(file, line, `the line has ${counted(filled.length, "cell")}, but complex values take two each`);

  const value = positionOf(heading, columns, "value");
  if (value === undefined)
    return { indexFields: 0, valueFields: parts, width: filled.length / parts, chosen: filled, margin, cells };

  const offset = filled.indexOf(value);
  if (parts === 2 && offset % 2 !== 0)
    throw formatError(file, line, `complex values take two cells each, and none starts at position ${value}`);
  return { indexFields: 0, valueFields: parts, width: 1, chosen: [value, value + 1].slice(0, parts), margin, cells };
}

export function chooseColumns(file: string, survey: Survey, settings: ReadSettings): Columns {
  const { declaration, layout, first } = survey;
  const isGrid = layout === "array";
  const parts = declaration?.field === "complex" ? 2 : 1;
  if (!first) return { indexFields: isGrid ? 0 : 2, valueFields: parts, width: 1, chosen: [], margin: 0, cells: 0 };

  const leastCells = declaration?.field && !isGrid ? 2 + parts : 0;
  const heading = headingOf(file, first, survey.names ?? [], leastCells);
  if (isGrid) return gridColumns(heading, parts, settings);

  const { indices, values, isPlain } = chooseEntryCells(heading, declaration, settings);
  return {
    indexFields: indices.length,
    valueFields: values.length,
    width: 1,
    chosen: [...indices, ...values],
    margin: heading.margin,
    cells: heading.cells,
    mayBeGrid: isPlain && !declaration && !settings.layout,
  };
}
