// Loaded into every process of `npm run coverage`. The C's counts are written during an exit, which a signal would cut
// short. So Vitest's processes are given time to end by themselves, and then exit on its signal.
import { ChildProcess } from "node:child_process";

const GRACE_MILLISECONDS = 3000;
const { kill } = ChildProcess.prototype;

process.on("SIGTERM", () => process.exit());
ChildProcess.prototype.kill = function (signal) {
  if (!this.spawnargs.some((word) => word.includes("vitest"))) return kill.call(this, signal);
  if (signal !== "SIGKILL") setTimeout(() => kill.call(this), GRACE_MILLISECONDS).unref();
  return true;
};
