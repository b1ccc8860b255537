// The error that shows a cycle.
import { NonzerosError } from "../errors.js";

const MOST_SHOWN = 8;

/** The cycle that `next` leads into from `start`, beginning at its least vertex. */
export function followToCycle(size: number, start: number, next: (vertex: number) => number): number[] {
  const isPassed = new Uint8Array(size);
  let vertex = start;
  for (; !isPassed[vertex]; vertex = next(vertex)) isPassed[vertex] = 1;

  let least = vertex;
  for (let other = next(vertex); other !== vertex; other = next(other)) least = Math.min(least, other);

  const cycle = [least];
  for (let other = next(least); other !== least; other = next(other)) cycle.push(other);
  return cycle;
}

export function cycleError(where: string, problem: string, cycle: number[]): NonzerosError {
  const shown = cycle.length > MOST_SHOWN ? [...cycle.slice(0, MOST_SHOWN), "…"] : cycle;
  return new NonzerosError("ERR_CYCLE", `${where}: ${problem}: ${[...shown, cycle[0]].join(" → ")}`, { cycle });
}
