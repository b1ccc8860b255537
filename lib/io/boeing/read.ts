import { offsetIndices } from "../../backend/generated/kernels.js";
import { counted } from "../../counted.js";
import { promote } from "../../dtype/promotion.js";
import type { IndexArray } from "../../dtype/raw.js";
import { realType } from "../../dtype/table.js";
import { Dense } from "../../matrix/dense-record.js";
import { itypeFor } from "../../matrix/indices.js";
import { shapeOf } from "../../matrix/shape.js";
import type { Values } from "../../vector/values.js";
import { ones } from "../../vector/values.js";
import type { Contents, FileHeader, FormatReader } from "../contents.js";
import { fromCompressed } from "../file-arrays.js";
import { formatError } from "../format-error.js";
import { enforceSize } from "../limits.js";
import type { ReadSettings } from "../options.js";
import { inFittingDType, type ValueType } from "../text/entries.js";
import { type TextReader, withText } from "../text/reader.js";
import { type BoeingHeader, readBoeingHeader } from "./header.js";
import { readSection, type Section } from "./section.js";

function publicPart({ format, layout, shape, entries, field, symmetry, comments }: BoeingHeader): FileHeader {
  return { format, layout, shape, entries, field, symmetry, comments };
}

/** A complex value is two fields. */
function readValues(text: TextReader, { field }: BoeingHeader, section: Section): Values {
  if (field !== "complex") return readSection(text, section);
  const dtype = promote(section.dtype, "complex64");
  const { raw } = readSection(text, { ...section, dtype: realType(dtype), count: 2 * section.count });
  return { dtype, raw, length: section.count };
}

function readContents(text: TextReader, settings: ReadSettings, type: ValueType): Contents {
  const header = readBoeingHeader(text, settings.symmetry);
  const { shape, entries, values: format, rightHandSides } = header;
  enforceSize(settings.limits, text.name, shape, entries, header.typeLine);
  const itype = itypeFor(settings.itype, ...shape, entries + 1);
  function readIndices(section: Omit<Section, keyof ValueType>): IndexArray {
    const indices = readSection(text, { ...section, dtype: itype, wholeNumbers: true }).raw as IndexArray;
    offsetIndices(itype, indices.length, -1, indices, indices);
    return indices;
  }
  const indptr = readIndices({ name: "pointers", format: header.pointers, count: shape[1] + 1 });
  const indices = readIndices({ name: "row indices", format: header.indices, count: entries });
  const values = format
    ? readValues(text, header, { ...type, name: "values", format, count: entries })
    : ones(type.dtype, entries);
  const stored = fromCompressed({ file: text.name, itype, indexBase: 1 }, shape, "column", { indptr, indices, values });

  if (settings.wanted === "vector" && rightHandSides && shape[1] !== 1) {
    const sides = shapeOf(shape[0], rightHandSides.count);
    const count = sides[0] * sides[1];
    enforceSize(settings.limits, text.name, sides, count);
    const b = readValues(text, header, { ...type, name: "right-hand sides", format: rightHandSides.format(), count });
    text.drain();
    const ofSides = { layout: "array", shape: sides, entries: count, symmetry: "general" } as const;
    return { header: { ...publicPart(header), ...ofSides }, stored: new Dense(sides, "column", b) };
  }
  if (!header.hasMore && /^\s*[-+.\d][-+.\d\sed]*$/i.test(text.nextFilledLine() ?? ""))
    throw formatError(
      text.name,
      text.line,
      `line ${header.typeLine} declares ${counted(entries, "entry")}, but more numbers follow them`,
    );
  text.drain();
  return { header: publicPart(header), stored, indexBase: 1 };
}

export const BOEING: FormatReader = {
  header: (source, settings) => publicPart(withText(source, (text) => readBoeingHeader(text, settings.symmetry))),

  read(source, settings) {
    const { field } = this.header(source, settings);
    return inFittingDType(settings.dtype, field, (type) =>
      withText(source, (text) => readContents(text, settings, type)),
    );
  },
};
