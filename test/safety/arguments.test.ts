import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as nz from "nonzeros";
import { afterAll, describe, it } from "vitest";
import { testWrongArguments } from "../support/spoiling.js";
import { isClass } from "../support/surface.js";
import { expectError } from "../support/values.js";
import { receivers } from "./calls.js";

const folder = mkdtempSync(join(tmpdir(), "nonzeros-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(Object.entries(receivers(folder)))("%s", (_, [makeReceiver, table]) => {
  testWrongArguments(makeReceiver, table);
});

const MADE_BY_FUNCTIONS = Object.entries<any>(nz).filter(
  ([name, value]) => isClass(value) && !/(Array|Error)$/.test(name),
);

it.each(MADE_BY_FUNCTIONS)("new %s says what to use instead", (name, Class) => {
  for (const args of [[], [[[1, 2]]], [nz.eye(2)], [2, 2], [[2, 2], (x: unknown) => x], [{ shape: [2, 2] }, {}]])
    expectError(() => new Class(...args), name === "Float128" ? "ERR_TYPE" : "ERR_ARGUMENT", /: use |Float128.from/);
});
