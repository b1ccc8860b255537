import { availableParallelism } from "node:os";
import { info, NonzerosError, setThreads } from "nonzeros";
import { describe, expect, it } from "vitest";
import { timeLoops } from "../../lib/backend/generated/kernels.js";
import manifest from "../../package.json" with { type: "json" };
import { gridOfChains } from "../support/grids.js";
import { expectOutput, runScript } from "../support/processes.js";
import { forEachSetting } from "../support/settings.js";
import { expectError } from "../support/values.js";

const isNative = info().backend !== "wasm";
const infoWith = (env: Record<string, string>) =>
  runScript('import { info } from "nonzeros"; console.log(JSON.stringify(info()))', env);

it("reports the version, and errors that show their code", () => {
  expect(info().version).toBe(manifest.version);
  const error = expectError(() => setThreads(0), "ERR_ARGUMENT", "setThreads: count is 0");
  expect(error).toBeInstanceOf(NonzerosError);
  expect(error.stack).toMatch(/^NonzerosError \[ERR_ARGUMENT\]: setThreads/);
});

it("refuses bad settings in the environment", () => {
  expect(infoWith({ NONZEROS_THREADS: "many" }).stderr).toContain('NONZEROS_THREADS is "many"');
  expect(infoWith({ NONZEROS_SIMD: "sse9" }).stderr).toContain('NONZEROS_SIMD is "sse9"');
});

describe.runIf(isNative)("native threads", () => {
  it("follow the environment, and otherwise the CPUs", () => {
    expect(JSON.parse(infoWith({ NONZEROS_THREADS: "3", NONZEROS_SIMD: "baseline" }).stdout)).toMatchObject({
      threads: 3,
      simd: "baseline",
    });
    const { threads } = JSON.parse(infoWith({ NONZEROS_THREADS: "" }).stdout);
    expect(threads).toSatisfy((count: number) => count >= 1 && count <= availableParallelism());
  });

  it("give the same product while their loops are timed, with a span no longer than the work", () => {
    const [A, x] = [gridOfChains([300, 300]), new Float64Array(90_000).map((_, k) => k % 7)];
    const expected = A.matvec(x);
    forEachSetting(() => {
      timeLoops({ isOn: true });
      const y = A.matvec(x);
      const { work, span } = timeLoops({ isOn: false });
      expect([y, span > 0, span <= work]).toEqual([expected, true, true]);

      A.matvec(x);
      expect(timeLoops({ isOn: false })).toEqual({ work: 0, span: 0 });
    }, [4]);
  });

  // Each worker multiplies by the identity, in enough chunks to use the pool, until it is stopped.
  const WORKERS = `
    import { Worker } from "node:worker_threads";
    import { once } from "node:events";
    const start = (rounds) => new Worker(\`
      const { csr, info } = require("nonzeros");
      const n = 200000, count = (length) => Int32Array.from({ length }, (_, k) => k), x = Float64Array.from(count(n));
      const A = csr({ shape: [n, n], indptr: count(n + 1), indices: count(n), data: new Float64Array(n).fill(1) });
      for (let round = 0; round < \${rounds}; round++) {
        if (A.T.toCSR().matvec(x).some((value, k) => value !== k)) throw new Error("wrong product");
        if (round === 0) require("node:worker_threads").parentPort.postMessage(info().threads);
      }\`, { eval: true, execArgv: [] });
    const ended = (worker) => once(worker, "exit");`;

  it("survive workers that end or are terminated, when the main thread never loads the addon", () => {
    const result = runScript(
      `${WORKERS}
      for (let turn = 0; turn < 3; turn++) await ended(start(2));
      await Promise.all([start(20), start(20), start(20)].map(ended));
      for (let turn = 0; turn < 3; turn++) {
        const worker = start(Infinity);
        await once(worker, "message");
        await worker.terminate();
      }
      await ended(start(2));
      console.log("alive");`,
      { NONZEROS_THREADS: "4" },
    );
    expect([result.stderr, result.stdout, result.status]).toEqual(["", "alive\n", 0]);
  });

  it("keep the count of setThreads when a worker loads the addon", () => {
    const code = `${WORKERS} (await import("nonzeros")).setThreads(7); console.log(String(await once(start(1), "message")));`;
    expect(runScript(code, { NONZEROS_THREADS: "2" }).stdout).toBe("7\n");
  });
});

it("runs in a program's own workers, at once and in turn, ended or terminated, when only they load it", () => {
  const work = `import("nonzeros").then(({ diags, solve }) => {
      const n = 200000;
      const A = diags([-1, 4, -1], [-1, 0, 1], { shape: [n, n] });
      const { parentPort, workerData } = require("node:worker_threads");
      do parentPort.postMessage(solve(A, A.matvec(new Float64Array(n).fill(1)))[7].toFixed(9));
      while (workerData);
    });`;
  const code = `import { once } from "node:events";
    import { Worker } from "node:worker_threads";
    async function run(isEndless) {
      const worker = new Worker(${JSON.stringify(work)}, { eval: true, execArgv: [], workerData: isEndless });
      const exit = once(worker, "exit");
      const [answer] = await once(worker, "message");
      if (isEndless) worker.terminate();
      await exit;
      return answer;
    }
    for (let round = 0; round < 3; round++) console.log(...new Set(await Promise.all([true, false, true].map(run))));`;
  expectOutput(code, "1.000000000\n".repeat(3));
});
