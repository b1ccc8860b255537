// Writes the kernel calls of the workload to the file that the argument names, for races.c.
import { openSync, writeSync } from "node:fs";
import { LAYOUTS } from "../../lib/backend/generated/layouts.js";
import { classNumberOf } from "../../lib/backend/wasm/instance.js";
import { dtypes, isComplex, itypes } from "../../lib/dtype/table.js";
import { watchingKernels, workload } from "../support/workload.js";

/** Of one kernel, in one part of the workload. */
const MOST_CALLS = 2;
const LEFT_OUT = /^(configure|advise_huge_pages)$/;
const file = openSync(process.argv[2], "w");

function record(id: number, [typeCode, ...values]: any[]) {
  // The small dense problems of a real matrix are complex. They take no threads, and those types are not compiled.
  if (isComplex(dtypes[Math.floor(typeCode / itypes.length)])) return;

  writeSync(file, Float64Array.of(id, typeCode));
  for (const value of values.filter((each) => typeof each !== "function")) {
    writeSync(file, Float64Array.of(classNumberOf(value), value?.byteLength ?? value ?? 0));
    if (value?.byteLength) writeSync(file, value);
  }
}

// Long vectors make the simple loops take threads; a cube makes the fronts large enough to.
const [flat, cube] = [workload(130, 1).calls, workload(16, 16).calls];
const { ldl, lu, qr, "qr by dissection": _, "qr with weighted rows": __, ...others } = flat;
const weighted = workload(60, 1).calls["qr with weighted rows"];
for (const call of [...Object.values(others), weighted, cube.cholesky, cube.ldl, cube.lu, cube.qr]) {
  const counts = LAYOUTS.map(() => 0);
  watchingKernels((id, values, kernel) => {
    if (counts[id]++ < MOST_CALLS && !LEFT_OUT.test(LAYOUTS[id].name)) record(id, values);
    return kernel();
  }, call);
}
