// Stands in for vitest where it cannot run: on an emulated Node, in a single bundled file. See scripts/targets/core.ts.
import { format } from "node:util";
import { JestAsymmetricMatchers, JestChaiExpect, JestExtend } from "@vitest/expect";
import * as chai from "chai";

for (const plugin of [JestExtend, JestChaiExpect, JestAsymmetricMatchers]) chai.use(plugin);
export const expect = chai.expect;

const tests: { name: string; run: () => unknown }[] = [];
const suites: string[] = [];
let cleanups: (() => void)[] = [];

function chainable(register: (name: string, body: () => unknown) => void): any {
  const each = (rows: any[]) => (name: string, body: any) => {
    for (const row of rows) {
      const args = Array.isArray(row) ? row : [row];
      register(format(name, ...args.slice(0, name.split("%").length - 1)), () => body(...args));
    }
  };
  const runIf = (condition: unknown) => chainable(condition ? register : () => {});
  return Object.assign(register.bind(null), { each, runIf, skipIf: (condition: unknown) => runIf(!condition) });
}

export const it = chainable((name, run) => tests.push({ name: [...suites, name].join(" > "), run }));
export const describe = chainable((name, body) => {
  suites.push(name);
  body();
  suites.pop();
});
export const onTestFinished = (cleanup: () => void) => cleanups.push(cleanup);

export async function runTests() {
  let failed = 0;
  for (const { name, run } of tests) {
    const start = performance.now();
    try {
      await run();
    } catch (error: any) {
      failed++;
      console.log(`FAILED ${name}\n${error.stack.slice(0, 2000)}\n${error.cause ?? ""}`);
    }
    for (const cleanup of cleanups) cleanup();
    cleanups = [];
    if (performance.now() - start > 1000) console.log(`${((performance.now() - start) / 1000).toFixed(0)} s: ${name}`);
  }
  console.log(`${tests.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 || tests.length === 0 ? 1 : 0;
}
