// Runs the code samples of the README and docs/. A comment after console.log(…) is what it must print.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { info } from "nonzeros";
import { expect, it } from "vitest";
import { ROOT, runScript, temporaryFolder } from "../support/processes.js";

const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
const samples = pages.flatMap((page) =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(/```js( native)?\n(.*?)```/gs)]
    .filter(([, native]) => !native || info().backend !== "wasm")
    .map(([, , code]) => ({ page, code })),
);

it.each(samples)("runs a sample of $page", ({ code }) => {
  const expected = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => `${line}\n`);
  const { stdout, stderr } = runScript(code, { FORCE_COLOR: "0", NONZEROS_CACHE_DIR: temporaryFolder() });
  expect([stdout, stderr]).toEqual([expected.join(""), ""]);
});
