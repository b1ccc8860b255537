// Stands in for mpiexec and the driver: node mock-launcher.mjs BEHAVIOUR COPY -n N DRIVER FLAGS…
// It copies the job's files and its own arguments to the folder COPY, and "solves" by giving back b.
import { spawn } from "node:child_process";
import { copyFileSync, readdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [behaviour, copy, ...args] = process.argv.slice(2);
const folder = args[args.indexOf("-nonzeros_folder") + 1];
const report = (line) => console.log(`[0] nonzeros-report ${line}`);

for (const name of readdirSync(folder)) copyFileSync(join(folder, name), join(copy, name));
writeFileSync(join(copy, "args.json"), JSON.stringify(args));
if (behaviour === "refuse") {
  console.error("not enough slots");
  process.exit(1);
}

report("phase name=factoring");
if (behaviour === "hang" || behaviour === "die") {
  // A rank that ignores SIGTERM, and keeps the output open.
  const rank = spawn("/bin/sh", ["-c", "trap '' TERM; sleep 100"], { stdio: "inherit" });
  writeFileSync(join(copy, "pids.json"), JSON.stringify([process.pid, rank.pid]));
  report("iteration done=7 residual=5e-01");
  if (behaviour === "die") {
    console.error("rank 1 exited on signal 9");
    process.exit(137);
  }
} else {
  copyFileSync(join(folder, "b"), join(folder, "x"));
  if (behaviour === "truncate") truncateSync(join(folder, "x"), 13);

  const residual = behaviour === "stall" ? 0.5 : 0;
  const reason = behaviour === "singular" ? "DIVERGED_PC_FAILED" : "CONVERGED_RTOL";
  report(
    `result method=m preconditioner=p package= reason=${reason} failure=F null=0 iterations=1 residual=${residual} norm=2 goal=2e-08 scaled=0`,
  );
}
