// The Matrix Market test files of other projects, against the verdicts of those projects.

import { readMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { CORPUS, listing, readPlainly } from "../support/corpus.js";
import { denseFromEntries } from "../support/dense.js";
import { expectError, expectMatrix, fromScalar } from "../support/values.js";

const files = listing("format").filter(({ file }) => !file.endsWith(".bz2"));
const withVerdict = (...verdicts: string[]) =>
  files.filter(({ upstream_verdict }) => verdicts.includes(upstream_verdict));
const named = (part: string) => listing("format").filter(({ file }) => file.includes(part));

describe.skipIf(!CORPUS)("public format files", () => {
  it.each(withVerdict("valid", "permissive", "extension").concat(named("misc/windows_newlines")))(
    "$file reads as a plain reader reads it",
    ({ location }) => {
      const { shape, entries } = readPlainly(location);
      const A = readMatrix(location);
      expect(A.shape).toEqual(shape);
      if (shape[0] * shape[1] < 1e6) expectMatrix(A, denseFromEntries(shape[0], shape[1], entries));
      else for (const { i, j, value } of entries) expect(fromScalar(A.dtype, A.get(i, j))).toEqual(value);
    },
  );

  it.each(withVerdict("invalid"))("$file is refused with its line", ({ location }) => {
    expect(expectError(() => readMatrix(location), "ERR_FORMAT", location).line).toBeGreaterThan(0);
  });

  it.each([
    [".bz2", "ERR_FORMAT", "a bzip2 file"],
    ["dim_gt_int64", "ERR_LIMIT", "{ limits: { dimension } }"],
    ["index_gt_int64", "ERR_FORMAT", "is outside the"],
    ["value_gt_int64", "ERR_FORMAT", "cannot hold"],
  ])("%s is refused for its own reason", (part, code, message) => {
    expectError(() => readMatrix(named(part)[0].location), code, message);
  });

  it.each(named("value_gt_").filter(({ file }) => !file.includes("int64")))(
    "$file rounds as JavaScript does",
    ({ location }) => {
      const { shape, entries } = readPlainly(location);
      expectMatrix(readMatrix(location), denseFromEntries(shape[0], shape[1], entries));
    },
  );
});
