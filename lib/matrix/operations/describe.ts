import { messageOf } from "../../errors.js";
import { formatScalar } from "../../vector/element.js";
import { formatShape } from "../shape.js";
import type { Store } from "../stores/store.js";
import { eachEntry, wholeTriplets } from "./read.js";

const ENTRIES_SHOWN = 10;

function firstEntries(store: Store, most: number): string[] {
  const entries = wholeTriplets(store);
  const lines: string[] = [];
  for (const [i, j, value] of eachEntry(entries)) {
    if (lines.length === most) return [...lines, `… ${entries.row.length - most} more`];
    lines.push(`(${i}, ${j})  ${formatScalar(value)}`);
  }
  return lines;
}

/** What `console.log` shows. It never throws, as a matrix is often printed when something is already wrong. */
export function describeMatrix(className: string, store: Store, most = ENTRIES_SHOWN): string {
  const facts = [formatShape(store.shape), store.dtype, `${store.itype} indices`];
  if (store.symmetry !== "general") facts.push(store.symmetry);
  const title = `${className} ${facts.join(", ")}`;
  try {
    const { nnz } = store;
    return [
      `${title}, ${nnz} stored ${nnz === 1 ? "entry" : "entries"}`,
      ...(most > 0 ? firstEntries(store, most) : []),
    ].join("\n  ");
  } catch (error) {
    return `${title} (${messageOf(error)})`;
  }
}
