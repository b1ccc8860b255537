import { info, ll, setThreads } from "nonzeros";
import { describe, expect, it, onTestFinished } from "vitest";
import { failAllocation } from "../../lib/backend/generated/kernels.js";
import { LAYOUTS } from "../../lib/backend/generated/layouts.js";
import { contentsOf } from "../support/contents.js";
import { range } from "../support/dense.js";
import { watchingKernels, workload } from "../support/workload.js";

const PROCESS_KERNELS = [
  "configure",
  "describe",
  "fail_allocation",
  "time_loops",
  "advise_huge_pages",
  "has_attributes",
];
/** The addon needs no memory of its own for these, once the product has its plan. */
const NEED_NO_ALLOCATION = ["bundles", "operators", "vectors", "products of other kinds", "other iterations"];

/** Runs with its n-th allocation failing. */
function attempt(n: number, run: () => unknown) {
  let outcome: { result?: unknown; error?: any };
  failAllocation(n);
  try {
    outcome = { result: run() };
  } catch (error) {
    outcome = { error };
  }
  const { left, live } = failAllocation(0);
  expect(live, `blocks left after allocation ${n} failed`).toBe(0);
  return { ...outcome, hasFailed: left <= 0 };
}

/** WebAssembly allocates for every argument, so there the first few hundred are followed by ever fewer. */
const nextAfter = (n: number) => n + (info().backend === "wasm" ? Math.ceil((n / 100) ** 2) : 1);

/** Gives how many it tried. */
function failEachAllocation(run: () => unknown) {
  const expected = contentsOf(run());
  for (let n = 1; ; n = nextAfter(n)) {
    const { result, error, hasFailed } = attempt(n, run);
    if (!hasFailed) {
      expect(error ?? contentsOf(result)).toBe(expected);
      return n - 1;
    }
    expect(error?.code ?? error, `allocation ${n}`).toBe("ERR_OUT_OF_MEMORY");
  }
}

describe.each([
  [6, 3, "complex128", 1],
  [9, 8, "float64", 3],
])("on a %d-wide grid, %d deep, in %s on %d threads", (side, depth, dtype, threads) => {
  const { calls, operands } = workload(side, depth, dtype);
  const before = contentsOf(operands);

  it.each(Object.keys(calls))("each allocation of %s can fail", (name) => {
    const usual = info().threads;
    onTestFinished(() => setThreads(usual));
    setThreads(threads);
    expect(failEachAllocation(calls[name]) > 0 || NEED_NO_ALLOCATION.includes(name)).toBe(true);
    expect(contentsOf(operands)).toBe(before);
  });
});

it("the workload leaves out no kernel", () => {
  const reached = new Set(PROCESS_KERNELS);
  for (const dtype of ["float64", "complex128"]) {
    const { calls } = workload(9, 8, dtype);
    watchingKernels(
      (id, _, call) => reached.add(LAYOUTS[id].name) && call(),
      () => Object.values(calls).map((call) => call()),
    );
  }
  expect(LAYOUTS.map(({ name }) => name).filter((name) => !reached.has(name))).toEqual([]);
});

it("an LL matrix loses and repeats no addition when summing them fails", () => {
  for (let n = 1, hasFailed = true; hasFailed; n++) {
    const L = ll({ shape: [50, 50] });
    for (const k of range(10_000)) L.addAt(k % 50, Math.floor(k / 50) % 50, 1);
    ({ hasFailed } = attempt(n, () => L.toCSR()));
    expect([L.nnz, L.min(), L.max()]).toEqual([2500, 4, 4]);
  }
});
