// Words that several errors about tables share.

export const GRID_ADVICE = 'for a grid of values, pass { layout: "array" }';
export const LABELS_ADVICE =
  "labels are not read, so number the rows and columns, or read an edge list with readGraph, which numbers both " +
  "columns in one list (for separate lists, see docs/recipes.md#read-ratings-with-named-rows-and-columns)";
export const MISSING_VALUE = "the cell is empty; give it a number or NaN, or remove the line";

const MOST_LISTED = 8;
const LONGEST_NAME = 40;

/** The names of columns or variables, as many as fit a message. */
export function listOfNames(names: readonly string[]): string {
  const listed = names.slice(0, MOST_LISTED).map((name) => name.slice(0, LONGEST_NAME));
  return [...listed, ...(names.length > MOST_LISTED ? ["…"] : [])].join(", ");
}
