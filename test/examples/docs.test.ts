// Runs the code samples of the README and docs/. A comment after console.log(…) is what it must print.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { info } from "nonzeros";
import { it } from "vitest";
import { expectOutput, ROOT, temporaryFolder } from "../support/processes.js";

const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
const samples = pages.flatMap((page) =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(/```js( native)?\n(.*?)```/gs)]
    .filter(([, native]) => !native || info().backend !== "wasm")
    .map(([, , code]) => ({ page, code })),
);

it.each(samples)("runs a sample of $page", ({ code }) => {
  const expected = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => `${line}\n`);
  expectOutput(code, expected.join(""), { NONZEROS_CACHE_DIR: temporaryFolder() });
});
