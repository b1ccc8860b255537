// Text with no signature: a table, an edge list, or METIS, DIMACS or LIBSVM, which start much as a table does.
import { NonzerosError } from "../errors.js";
import type { ByteSource } from "../host/files.js";
import type { FormatReader } from "./contents.js";
import { startsDimacs } from "./dimacs/problem.js";
import { DIMACS } from "./dimacs/read.js";
import { EDGE_LIST } from "./edges/read.js";
import { declaresMatrix, surveyEdges } from "./edges/survey.js";
import { LIBSVM, shareOfPairs } from "./libsvm/read.js";
import { metisReader, surveyMetis } from "./metis/read.js";
import { isMetisHeader } from "./metis/survey.js";
import { isTableFormat, type ReadSettings } from "./options.js";
import { TABLE } from "./table/read.js";
import { leadingComments } from "./text/comments.js";
import { withText } from "./text/reader.js";

export interface PlainText {
  readonly reader: FormatReader;
  readonly hasColumns?: boolean;
}

const METIS_NAME = /\.(graph|metis)(\.gz)?\)?$/i;

/** What `run` gives, or the `ERR_FORMAT` that it throws. */
function orRefusal<T>(run: () => T): T | NonzerosError {
  try {
    return run();
  } catch (error) {
    if (error instanceof NonzerosError && error.code === "ERR_FORMAT") return error;
    throw error;
  }
}

/** Reads with `reader`. If that refuses a line, `recover` may read the file another way, or throw a better error. */
function withFallback(
  reader: FormatReader,
  recover: <T>(refusal: Error, use: (other: FormatReader) => T) => T,
): FormatReader {
  function attempt<T>(use: (chosen: FormatReader) => T): T {
    const outcome = orRefusal(() => use(reader));
    if (!(outcome instanceof NonzerosError)) return outcome;
    if (outcome.line === undefined) throw outcome;
    return recover(outcome, use);
  }

  return {
    header: (source, settings) => attempt((chosen) => chosen.header(source, settings)),
    read: (source, settings) => attempt((chosen) => chosen.read(source, settings)),
  };
}

function tableOrEdges(source: ByteSource, settings: ReadSettings): FormatReader {
  if (settings.layout === "array") return TABLE;
  if (settings.graph) return withText(source, (text) => declaresMatrix(text, settings)) ? TABLE : EDGE_LIST;
  if (!settings.mayNumberLabels) return TABLE;

  return withFallback(TABLE, (refusal, use) => {
    const survey = orRefusal(() => withText(source, (text) => surveyEdges(text, settings)));
    if (survey instanceof Error || !survey.hasWords) throw refusal;
    return use(EDGE_LIST);
  });
}

/** A METIS graph whose lines are equally long is a valid table too, and only its name tells it from one. */
function metisOr(table: FormatReader, source: ByteSource): FormatReader {
  if (!withText(source, (text) => isMetisHeader(leadingComments(text, "%").next))) return table;

  if (METIS_NAME.test(source.name)) {
    const header = orRefusal(() => surveyMetis(source));
    if (!(header instanceof Error)) return metisReader(header);
    return withFallback(table, () => {
      throw header;
    });
  }

  return withFallback(table, (refusal, use) => {
    const outcome = orRefusal(() => use(metisReader(surveyMetis(source))));
    if (!(outcome instanceof NonzerosError)) return outcome;

    if (/ cells?, but /.test(refusal.message)) refusal.message += '; for a METIS graph, pass { format: "metis" }';
    throw refusal;
  });
}

export function detectPlainText(source: ByteSource, settings: ReadSettings): PlainText {
  const { format, columns, layout, indexBase } = settings;
  if (format === "metis") return { reader: metisReader(surveyMetis(source)) };
  if (format === "edges") return { reader: EDGE_LIST, hasColumns: true };

  // Whoever asks for a grid, or chooses where the indices are, knows the file for a table.
  const mayGuess =
    format === undefined && layout !== "array" && columns?.row === undefined && columns?.col === undefined;
  const pairs = mayGuess && !columns ? withText(source, shareOfPairs) : 0;
  if (format === "libsvm" || pairs > 1 / 2) return { reader: LIBSVM };
  if (format === "dimacs" || (mayGuess && typeof columns?.value !== "number" && withText(source, startsDimacs)))
    return { reader: DIMACS, hasColumns: true };

  // A few pairs may be a time of day in a title.
  const table = tableOrEdges(source, settings);
  if (pairs > 0) return { reader: withFallback(table, (_, use) => use(LIBSVM)) };

  const isCalledTable = (format && isTableFormat(format)) || layout || columns || indexBase !== undefined;
  return { reader: isCalledTable ? table : metisOr(table, source), hasColumns: true };
}
