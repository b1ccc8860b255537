import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe } from "vitest";
import { testWrongArguments } from "../support/spoiling.js";
import { receivers } from "./calls.js";

const folder = mkdtempSync(join(tmpdir(), "nonzeros-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(Object.entries(receivers(folder)))("%s", (_, [makeReceiver, table]) => {
  testWrongArguments(makeReceiver, table);
});
