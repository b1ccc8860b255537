// Puts into words how a table was understood, for the command to tell its user.
import type { Csr } from "../../matrix/csr.js";
import { Dense } from "../../matrix/dense-record.js";
import type { Symmetry } from "../../matrix/symmetry.js";
import type { Reading } from "../contents.js";
import { countsFrom } from "./cells.js";
import type { Table } from "./dialect.js";
import { listOfColumns } from "./heading.js";

function hasIndexZero({ indptr, indices }: Csr, indexFields: number): boolean {
  if (indptr[1] > 0) return true;
  return indexFields === 2 && indices.some((index: number | bigint) => index < 1);
}

function describeCells({ survey, columns, settings }: Table): string {
  const { names = [] } = survey;
  const { chosen, indexFields, valueFields } = columns;
  const roles = [...["row", "col"].slice(0, indexFields), ...["value", "imaginary"].slice(0, valueFields)];
  const isTold = settings.columns || chosen.every((k) => names[k]);
  const cells = roles.map((role, at) => {
    const column = isTold && at < chosen.length ? listOfColumns({ names }, [chosen[at]]) : role;
    return column === role ? role : `${role}=${column}`;
  });
  return `${cells.join(", ")}${valueFields === 0 ? ", each 1" : ""}`;
}

/** What was left out, apart from comments, the header row and columns that were not chosen. */
function describeSkipped({ survey, columns }: Table): string {
  const skipped: string[] = [];
  if (survey.names?.[columns.margin] === "" && !columns.chosen.includes(columns.margin)) skipped.push("row labels");
  if (survey.titles > 0) skipped.push(survey.titles === 1 ? "a title" : `${survey.titles} lines of titles`);
  return skipped.length > 0 ? `, skipping ${skipped.join(" and ")}` : "";
}

export function readingOf(table: Table, stored: Csr | Dense, indexBase: number, symmetry: Symmetry): Reading {
  const { survey, columns, settings } = table;
  const remarks = `${symmetry === "general" ? "" : `, ${symmetry}`}${describeSkipped(table)}`;
  if (stored instanceof Dense) {
    // Without its row labels, the header row that pandas writes cannot be told from values.
    const top = survey.names || survey.declaration ? [] : (survey.first?.cells ?? []);
    const doubt = top.length > 1 && countsFrom(0, top) ? ", the first line (0, 1, …) among them" : "";
    return { description: `a grid of values${doubt}${remarks}` };
  }

  const kind = survey.declaration?.author === "KONECT" ? "KONECT's entries" : "entries";
  const isBaseAssumed = settings.indexBase === undefined && !survey.declaration;
  return {
    description: `${kind} (${describeCells(table)}) counted from ${indexBase}${remarks}`,
    mayBeGrid: columns.mayBeGrid && settings.indexBase === undefined,
    mayCountFromOne: isBaseAssumed && stored.indices.length > 0 && !hasIndexZero(stored, columns.indexFields),
  };
}
