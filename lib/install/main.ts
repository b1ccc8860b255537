// What `npm install` runs in a packed copy: use the prebuild if it works here, and otherwise try to compile.
import { writeFileSync } from "node:fs";
import { findCandidates } from "../backend/candidates.js";
import { readRecord, recordPath } from "../backend/native/record.js";
import { messageOf } from "../errors.js";
import { buildOrCarryOn, isSourceBuildAskedFor } from "./fallback.js";
import { probe } from "./probe.js";

/** The loader must not try in the user's own process what killed ours. */
function recordCrash(crash: string): void {
  for (const { file } of findCandidates().filter(({ name }) => name === "prebuilt")) {
    const record = readRecord(file);
    if (record) writeFileSync(recordPath(file), JSON.stringify({ ...record, crash }));
  }
}

function prebuildWorks(): boolean {
  const { works, crash } = probe("prebuilt");
  if (crash) recordCrash(crash);
  return works;
}

try {
  if (isSourceBuildAskedFor() || !prebuildWorks()) buildOrCarryOn();
} catch (error) {
  console.error(`nonzeros: ${messageOf(error)}`);
  process.exitCode = 1;
}
