import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cg, cholesky, solve, writeMatrix } from "nonzeros/promises";
import { expect, it } from "vitest";
import { chain, gridOfChains } from "../support/grids.js";
import { expectOutput, temporaryFolder } from "../support/processes.js";

/** It would take hours: a chain needs an iteration for every other unknown. */
const ENDLESS = `import { diags } from "nonzeros";
  import { cg, solve } from "nonzeros/promises";
  const n = 3e6;
  const A = diags([-1, 2, -1], [-1, 0, 1], { shape: [n, n] });
  const endless = (options) => cg(A, new Float64Array(n).fill(1), options);
  const small = async () => (await solve(diags([2], [0], { shape: [1, 1] }), [6]))[0];`;

it("keeps timers firing during a solve, and reports its phases in order", async () => {
  const A = gridOfChains([400, 400]);
  const reports: any[] = [];
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  const onProgress = (progress: any) => reports.push({ ...progress, ticks });
  const x = await solve(A, A.matvec(new Float64Array(160_000).fill(1)), { onProgress });
  clearInterval(timer);
  expect(x[80_200]).toBeCloseTo(1, 8);
  const phases = reports.map(({ phase }) => ["preparing", "ordering", "factoring", "solving"].indexOf(phase));
  expect([phases.includes(-1), phases.at(-1), phases]).toEqual([false, 3, phases.toSorted()]);
  expect(reports.filter(({ done, total }) => !(done >= 0 && done <= total))).toEqual([]);
  expect(reports.at(-1).done).toBe(reports.at(-1).total);
  expect(reports.at(-1).ticks).toBeGreaterThan(reports[0].ticks);
});

it("aborts before it starts, while ordering and while factoring, and goes on working", async () => {
  const A = gridOfChains([600, 600]);
  // In long double, each phase lasts for many polls.
  const slow = A.astype("float128");
  const early = { signal: AbortSignal.abort("why") };
  await expect(cholesky(A, early)).rejects.toMatchObject({ name: "AbortError", code: "ABORT_ERR", cause: "why" });
  for (const wanted of ["ordering", "factoring"]) {
    const controller = new AbortController();
    const onProgress = ({ phase }: any) => phase === wanted && controller.abort();
    await expect(cholesky(slow, { signal: controller.signal, onProgress })).rejects.toMatchObject({
      name: "AbortError",
    });
  }
  const onProgress = () => {
    throw new RangeError("mine");
  };
  await expect(cg(A, new Float64Array(360_000).fill(1), { onProgress })).rejects.toThrow("mine");
  expect([...(await solve(chain(2), [1, 1]))]).toEqual([expect.closeTo(1, 14), expect.closeTo(1, 14)]);
});

it("leaves the old file, and no other, when a write is aborted", async () => {
  const folder = temporaryFolder();
  const file = join(folder, "a.mtx.gz");
  writeFileSync(file, "old");
  const controller = new AbortController();
  const onProgress = () => readdirSync(folder).length > 1 && controller.abort();
  const writing = writeMatrix(file, gridOfChains([1000, 1000]), { signal: controller.signal, onProgress });
  await expect(writing).rejects.toMatchObject({ name: "AbortError" });
  expect([readdirSync(folder), readFileSync(file, "utf8")]).toEqual([["a.mtx.gz"], "old"]);
});

it("frees its workers for the calls that wait, when endless ones are aborted", () => {
  const code = `${ENDLESS}
    const controller = new AbortController();
    const onProgress = ({ done }) => done > 0 && controller.abort();
    const calls = Array.from({ length: 3 }, () => endless({ signal: controller.signal, onProgress }).catch((error) => error.name));
    console.log(...(await Promise.all([...calls, small()])));`;
  expectOutput(code, "AbortError AbortError AbortError 3\n");
});

it("lets the process end, and hands its workers none of the process's flags", () => {
  const code = `${ENDLESS}
    process.on("beforeExit", () => console.log("idle"));
    console.log(await small(), await small());`;
  expectOutput(code, "3 3\nidle\n", { NODE_OPTIONS: "--input-type=module" });
  expectOutput(`${ENDLESS} await endless({ onProgress: ({ done }) => done > 0 && process.exit(0) });`, "");
});

it("rejects when a worker dies, and starts another", () => {
  const code = `${ENDLESS}
    let worker;
    process.once("worker", (started) => { worker = started; });
    const error = await endless({ onProgress: ({ done }) => done > 0 && worker.terminate() }).catch((error) => error);
    console.log(error.code, await small());`;
  expectOutput(code, "ERR_BACKEND 3\n");
});
