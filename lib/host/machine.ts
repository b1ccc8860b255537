// How much of the machine this process may use.
import { cgroupCpuQuota, cgroupMemoryLimit } from "./cgroup.js";
import { requireLazily } from "./process.js";

const IS_LINUX = process.platform === "linux";

function os(): typeof import("node:os") {
  return requireLazily("node:os");
}

/** The CPUs' worth of time that the process may take, rounded up; Infinity if there is no quota. */
export function cpuQuota(): number {
  return IS_LINUX ? cgroupCpuQuota() : Infinity;
}

/** Node 20 counts the CPUs by the affinity alone. */
export function usableCpus(): number {
  return Math.min(os().availableParallelism(), cpuQuota());
}

/** In bytes. `process.constrainedMemory` would give a soft limit, and miss that of a parent group. */
export function totalMemory(): number {
  return Math.min(os().totalmem(), IS_LINUX ? cgroupMemoryLimit() : Infinity);
}
