import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { cg, coo, info } from "nonzeros";
import { expect, it, onTestFinished } from "vitest";
import { createControl, withControl } from "../../lib/backend/control.js";
import { CANCEL, DONE, TOTAL } from "../../lib/backend/generated/shared.js";
import { read } from "../support/text.js";

const ABORTED = expect.objectContaining({ name: "AbortError" });

function scrambled(n: number) {
  const row = new Int32Array(n).map((_, k) => (k * 7919) % n);
  return coo({ shape: [n, n], row, col: row, data: new Float64Array(n).map((_, k) => 1 + k) });
}

it("reports a kernel's progress", () => {
  const control = createControl();
  withControl(control, () => scrambled(200_000).toCSR());
  expect(control[TOTAL]).toBeGreaterThan(1);
  expect(control[DONE]).toBe(control[TOTAL]);
});

it("cancels kernels and solvers, and leaves their operands usable", () => {
  const control = createControl();
  const A = scrambled(100);
  const onIteration = ({ iteration }: any) => iteration === 3 && Atomics.store(control, CANCEL, 1);
  expect(() => withControl(control, () => cg(A, A.data, { onIteration }))).toThrow(ABORTED);
  expect(control[DONE]).toBe(3);
  expect(() => withControl(control, () => scrambled(100).toCSR())).toThrow(ABORTED);
  expect(() => withControl(control, () => read("MM array real general / 1 1 / 1"))).toThrow(ABORTED);
  expect(A.toCSR().nnz).toBe(100);
});

it.runIf(info().backend !== "wasm")("lets another thread stop a kernel midway", async () => {
  const control = createControl();
  const A = scrambled(4_000_000).toCSR();
  // It cancels whenever it sees a loop under way. A cancel that comes too late for its loop proves nothing: try again.
  const watcher = new Worker(
    `const control = require("node:worker_threads").workerData;
     for (;;) if (Atomics.load(control, ${DONE}) > 0 && Atomics.load(control, ${DONE}) < Atomics.load(control, ${TOTAL}) / 2) Atomics.store(control, ${CANCEL}, 1);`,
    { eval: true, workerData: control },
  );
  onTestFinished(async () => void (await watcher.terminate()));
  await once(watcher, "online");
  let stoppedMidway = false;
  for (let attempt = 0; attempt < 200 && !stoppedMidway; attempt++) {
    control.fill(0);
    try {
      withControl(control, () => A.T.toCSR());
    } catch (error) {
      expect(error).toEqual(ABORTED);
      stoppedMidway = control[DONE] > 0 && control[DONE] < control[TOTAL];
    }
  }
  expect(stoppedMidway).toBe(true);
});
