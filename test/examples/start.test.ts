import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { info } from "nonzeros";
import { expect, it } from "vitest";
import { runNode, temporaryFolder } from "../support/processes.js";
import { fileOf } from "../support/text.js";

const start = (...args: string[]) => runNode(["--import", "tsx", "examples/start.ts", ...args]);

function startWith(text: string) {
  const file = join(temporaryFolder(), "matrix.mtx");
  writeFileSync(file, fileOf(text));
  return start(file);
}

it("solves its own problem, and a file's", () => {
  for (const [{ stdout, status }, size] of [
    [start(), "90000 × 90000"],
    [startWith("MM array real symmetric / 2 2 / 2 / 1 / 3"), "2 × 2"],
  ] as const) {
    expect(status).toBe(0);
    expect(stdout).toContain(size);
    expect(stdout).toContain(info().backend);
    expect(Number(/residual +(\S+)/.exec(stdout)?.[1])).toBeLessThanOrEqual(1e-8);
  }
});

it("fails in one line for a bad file", () => {
  const { stderr, status } = startWith("MM coordinate real general / 2 2 3 / 1 1 1");
  expect(status).toBe(1);
  expect(stderr).toMatch(/^.*matrix\.mtx:3: line 2 declares 3 entries, but the file has 1.*\n$/);
});
