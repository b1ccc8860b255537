import { encodeUtf8 } from "../../host/web-classes.js";
import { fieldOf } from "../contents.js";
import { type FormatWriter, inGeneralStorage } from "../subject.js";
import { commented } from "../text/comments.js";
import { entryLines, partsOf, valueLines } from "../text/print.js";
import { formatDeclaration } from "./declaration.js";

/** Entries counted from 0, or the rows of a dense matrix. A complex value takes two cells. */
export function tableWriter(separator: string): FormatWriter {
  return function* (subject, { comment }) {
    const { shape, kind } = subject;
    const dtype = kind === "sparse" ? subject.operand.csr.dtype : subject.dense.values.dtype;
    const declaration = formatDeclaration({
      shape,
      field: fieldOf(dtype),
      layout: kind === "sparse" ? "coordinate" : "array",
    });
    yield encodeUtf8(declaration + commented("#", comment));
    if (kind === "sparse") yield* entryLines(inGeneralStorage(subject.operand), separator, 0);
    else yield* valueLines(subject.dense.inOrder("row").values, Math.max(shape[1], 1) * partsOf(dtype), { separator });
  };
}
