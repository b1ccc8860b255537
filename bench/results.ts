// What a run measures, which is also what --json writes.
import type { MachineFigures } from "./machine.js";
import type { Times } from "./measure.js";
import { OURS } from "./peer.js";
import type { Figures } from "./rows/operation.js";

export interface Cell extends Figures {
  readonly entries: number;
  readonly seconds: Times;
}

/** By matrix. */
export type Row = Record<string, Cell>;

export interface Results {
  readonly description: string;
  readonly machine: MachineFigures;
  readonly rows: Record<string, Row>;
}

/** The fastest peer's time ÷ ours, as a geometric mean over the matrices. NaN if any was not measured. */
export function ratioOver(row: Row | undefined, matrices: readonly string[], peers: readonly string[]): number {
  const ratios = matrices.map((matrix) => {
    const seconds = row?.[matrix]?.seconds ?? {};
    return Math.min(...peers.map((peer) => seconds[peer])) / seconds[OURS];
  });
  return ratios.reduce((product, ratio) => product * ratio, 1) ** (1 / ratios.length);
}
