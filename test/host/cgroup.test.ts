// The limits are read from mock copies of /proc and /sys.
import { info } from "nonzeros";
import { describe, expect, it } from "vitest";
import { cgroupCpuQuota, cgroupMemoryLimit } from "../../lib/host/cgroup.js";
import { range } from "../support/dense.js";
import { runScript, temporaryFolder, writeFile } from "../support/processes.js";
import { seeded } from "../support/random.js";

const SYS = "/sys/fs/cgroup";
/** A colon also parts the fields of /proc/self/cgroup. Windows allows none in a folder's name. */
const SLICE = process.platform === "win32" ? "ab.slice" : "a:b.slice";
const mountLine = (group: string, folder: string, controllers?: string) =>
  `36 27 0:32 ${group} ${folder} rw shared:9 - ${controllers ? `cgroup cgroup rw,${controllers}` : "cgroup2 cgroup2 rw"}`;

function machine(groups: string[], mounts: string[], files: Record<string, string | number>) {
  const root = temporaryFolder();
  const all = { "/proc/self/cgroup": groups.join("\n"), "/proc/self/mountinfo": mounts.join("\n"), ...files };
  for (const [path, text] of Object.entries(all)) writeFile(root, path, `${text}\n`);
  return root;
}

const limitsOf = (root: string) => [cgroupCpuQuota(root), cgroupMemoryLimit(root)];

describe("the limits of control groups", () => {
  it("are none where nothing can be read, or the files make no sense", () => {
    expect(limitsOf(temporaryFolder())).toEqual([Infinity, Infinity]);
    const files = { [`${SYS}/cpu.max`]: "5 x", [`${SYS}/memory.max`]: "", [`${SYS}/cpu/cpu.cfs_quota_us`]: 5 };
    expect(limitsOf(machine(["junk"], ["junk - cgroup"], files))).toEqual([Infinity, Infinity]);
  });

  it.each([1, 2])("are the least hard ones on the way to the root, in v%i", (version) => {
    const random = seeded(version);
    for (const _ of range(25)) {
      const names = ["user.slice", SLICE, "run 1.scope"].slice(0, random(4));
      const own = `/${names.join("/")}`;
      const files: Record<string, string | number> = {};
      function setLimits(group: string, quota: number, bytes: number) {
        const inV1 = {
          [`${SYS}/cpu,cpuacct/${group}/cpu.cfs_quota_us`]: quota || -1,
          [`${SYS}/cpu,cpuacct/${group}/cpu.cfs_period_us`]: 50000,
          [`${SYS}/memory/${group}/memory.limit_in_bytes`]: bytes || "9223372036854771712",
          [`${SYS}/memory/${group}/memory.soft_limit_in_bytes`]: 1,
        };
        const inV2 = {
          [`${SYS}/${group}/cpu.max`]: `${quota || "max"} 50000`,
          [`${SYS}/${group}/memory.max`]: bytes || "max",
          [`${SYS}/${group}/memory.high`]: 1,
        };
        Object.assign(files, version === 1 ? inV1 : inV2);
      }

      const levels = range(names.length + 1).map(() => [random(2) * random(400000), random(2) * random(1e9)]);
      for (const [depth, [quota, bytes]] of levels.entries()) setLimits(names.slice(0, depth).join("/"), quota, bytes);
      setLimits("other", 1, 1);
      const root =
        version === 1
          ? machine(
              ["5:cpuset:/other", `4:cpu,cpuacct:${own}`, `3:memory:${own}`, "0::/"],
              ["cpuset", "cpu,cpuacct", "memory"].map((name) => mountLine("/", `${SYS}/${name}`, name)),
              files,
            )
          : machine([`0::${own}`], [mountLine("/", SYS)], files);

      const least = (k: number) => Math.min(...levels.map((level) => level[k] || Infinity));
      expect(cgroupCpuQuota(root)).toBe(Math.ceil(least(0) / 50000));
      expect(Math.min(cgroupMemoryLimit(root), 1e12)).toBe(Math.min(least(1), 1e12));
    }
  });

  it("are found where a container has only its own group mounted, under any name", () => {
    const mounts = [mountLine("/docker/cd", "/elsewhere"), mountLine("/docker/ab", "/my\\040groups")];
    const files = {
      "/elsewhere/cpu.max": "1 100",
      "/my groups/cpu.max": "250 100",
      "/my groups/job/memory.max": 7000,
      "/my groups/docker/memory.max": 1,
    };
    expect(limitsOf(machine(["0::/docker/ab/job"], mounts, files))).toEqual([3, 7000]);
  });

  it("are looked for in the usual place if no mount is listed", () => {
    const files = { [`${SYS}/a/cpu.max`]: "200 100", [`${SYS}/memory/memory.limit_in_bytes`]: 5000 };
    expect(limitsOf(machine(["4:memory:/docker/ab", "0::/a/b"], [], files))).toEqual([2, 5000]);
  });

  it("leave out those of a namespace that the process is outside", () => {
    const root = machine(["0::/../other"], [mountLine("/", SYS)], { [`${SYS}/memory.max`]: 1 });
    expect(limitsOf(root)).toEqual([Infinity, Infinity]);
  });

  it("take in a hidden parent's in v1, but not those of a parent that binds no children", () => {
    const files = {
      [`${SYS}/memory/a/b/memory.stat`]: "cache 0\nhierarchical_memory_limit 9000\nhierarchical_memsw_limit 2",
      [`${SYS}/memory/a/memory.limit_in_bytes`]: 1,
      [`${SYS}/memory/a/memory.use_hierarchy`]: 0,
    };
    expect(cgroupMemoryLimit(machine(["4:memory:/a/b"], [], files))).toBe(9000);
  });
});

describe.runIf(process.platform === "linux")("a process in a limited group", () => {
  /** Tries a vector of 120 MB, with a parent group that allows half a CPU and 150 MB. */
  function runLimited(env: Record<string, string>) {
    const root = machine(["0::/a/b"], [], { [`${SYS}/a/cpu.max`]: "50 100", [`${SYS}/a/memory.max`]: 150e6 });
    const code = `import fs from "node:fs";
      import { eye, info } from "nonzeros";
      const { readFileSync } = fs;
      const mocked = (path) => /^.(sys|proc.self.(cgroup|mountinfo))/.test(path) ? ${JSON.stringify(root)} + path : path;
      fs.readFileSync = (path, options) => readFileSync(mocked(path), options);
      console.log("threads: " + info().threads);
      console.log("rows: " + eye(7.5e6).shape[0]);`;
    return runScript(code, { NONZEROS_THREADS: "", NONZEROS_MEMORY: "", ...env });
  }

  it("keeps to its quota and its limit", () => {
    const { stdout, stderr } = runLimited({});
    expect(stdout).toBe("threads: 1\n");
    expect(stderr).toMatch(/ERR_LIMIT.*two thirds of the 0.15 GB .*NONZEROS_MEMORY/);
  });

  it("lets the environment override both", () => {
    const threads = info().backend === "wasm" ? 1 : 3;
    const { stdout } = runLimited({ NONZEROS_THREADS: "3", NONZEROS_MEMORY: "1.5GiB" });
    expect(stdout).toBe(`threads: ${threads}\nrows: 7500000\n`);
    expect(runLimited({ NONZEROS_MEMORY: "100m" }).stderr).toContain("0.105 GB that NONZEROS_MEMORY gives");
  });

  it.each(["lots", "0", "-1G"])("refuses NONZEROS_MEMORY=%s at once", (NONZEROS_MEMORY) => {
    const { stdout, stderr } = runLimited({ NONZEROS_MEMORY });
    expect([stdout, stderr]).toEqual(["", expect.stringContaining(`NONZEROS_MEMORY is "${NONZEROS_MEMORY}"`)]);
  });
});
