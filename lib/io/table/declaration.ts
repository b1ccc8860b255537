// The comment that opens the tables that we write. It has no separator in it, so that spreadsheets leave it whole.
import { shapeOf } from "../../matrix/shape.js";
import type { FileHeader } from "../contents.js";

export type Declaration = Pick<FileHeader, "shape" | "field" | "layout">;

const DECLARATION = /^\s*"?#\s*shape=(\d+)x(\d+)\s+field=(real|complex|integer)\s+layout=(coordinate|array)\b/;

export function formatDeclaration({ shape, field, layout }: Declaration): string {
  return `# shape=${shape.join("x")} field=${field} layout=${layout}\n`;
}

export function parseDeclaration(line: string): Declaration | undefined {
  const [, rows, cols, field, layout] = DECLARATION.exec(line.toLowerCase()) ?? [];
  return rows === undefined
    ? undefined
    : ({ shape: shapeOf(Number(rows), Number(cols)), field, layout } as Declaration);
}
