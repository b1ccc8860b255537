// The decimal marks of a table or an edge list.

import { SAW_DOUBTFUL_COMMA, SAW_POINT } from "../../backend/generated/shared.js";
import type { ReadSettings } from "../options.js";
import type { Separator } from "./cells.js";

/** The decimal mark that a number may not have. No number has a line end. */
export function refusedMarkOf({ decimal }: ReadSettings): string {
  return decimal === undefined ? "\n" : decimal === "." ? "," : ".";
}

/**
 * What is wrong with the marks that a kernel saw, if anything. Where the commas might set thousands apart, nothing is
 * guessed. Semicolons imply decimal commas.
 */
export function judgeDecimalMarks(
  marks: number,
  separator: Separator,
  { decimal }: ReadSettings,
): "mixed" | "doubtful" | undefined {
  if ((marks & SAW_POINT) !== 0 && marks !== SAW_POINT) return "mixed";
  return marks === SAW_DOUBTFUL_COMMA && separator !== ";" && !decimal ? "doubtful" : undefined;
}
