// The Matrix Market test files of other projects, against the verdicts of those projects.
import { readMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { CORPUS, listing, readPlainly } from "../support/corpus.js";
import { denseFromEntries } from "../support/dense.js";
import { expectError, expectMatrix } from "../support/values.js";

const files = listing("format").filter(({ file }) => !file.endsWith(".bz2"));
const withVerdict = (...verdicts: string[]) =>
  files.filter(({ upstream_verdict }) => verdicts.includes(upstream_verdict));

describe.skipIf(!CORPUS)("public format files", () => {
  it.each(withVerdict("valid", "permissive"))("$file reads as a plain reader reads it", ({ location }) => {
    const { shape, entries } = readPlainly(location);
    const A = readMatrix(location);
    expect(A.shape).toEqual(shape);
    if (shape[0] * shape[1] < 1e6) expectMatrix(A, denseFromEntries(shape[0], shape[1], entries));
  });

  it.each(withVerdict("invalid"))("$file is refused with its line", ({ location }) => {
    expect(expectError(() => readMatrix(location), "ERR_FORMAT", location).line).toBeGreaterThan(0);
  });
});
