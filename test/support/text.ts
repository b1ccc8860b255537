import { readMatrix } from "nonzeros";
import { range } from "./dense.js";

/** File text in which " / " is a line break and "MM" is the start of a Matrix Market banner. */
export const fileOf = (text: string) =>
  Buffer.from(text.replace(/^MM/, "%%MatrixMarket matrix").replaceAll(" / ", "\n"));
export const read = (text: string, options?: any): any => readMatrix(fileOf(text), options);
export const rowsOf = (A: any) => range(A.shape[0]).map((i) => range(A.shape[1]).map((j) => A.get(i, j)));
