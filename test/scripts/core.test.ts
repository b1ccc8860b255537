// The emulators run one bundle of the numerical tests, so those may import only what the bundle can hold.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bundleCore } from "../../scripts/targets/core.js";
import { temporaryFolder } from "../support/processes.js";

it("bundles the numerical tests into one file", () => {
  const file = join(temporaryFolder(), "core.mjs");
  bundleCore(file, "nonzeros.node", {});
  expect(readFileSync(file, "utf8")).toContain("await runTests()");
});
