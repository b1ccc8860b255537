// What the page and its worker say to each other.
import type { Heat } from "./heat.js";

export const GENERATED = ["Plate", "Cube", "Convection", "Network"] as const;

export type GeneratedName = (typeof GENERATED)[number];
export type MatrixJob = GeneratedName | File;

export interface MatrixReport {
  readonly state: "working" | "solved" | "failed";
  readonly message: string;
  readonly svg?: string;
  readonly facts?: Readonly<Record<string, string>>;
}

/** The answer to a `Drawing`. */
export interface PlateReport extends Heat {
  /** To assemble, factor and solve. */
  readonly milliseconds: number;
  readonly picture: ImageData;
}
