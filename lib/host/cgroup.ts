// The limits of Linux's control groups, v1 and v2, by cgroups(7). A group's limits bind all the groups below it, so each
// is the least on the way from the process's own group to the root. `root` goes before every path, for the tests.
import { fileSystem } from "./process.js";

/** A controller's own hierarchy in v1, or "" for the single one of v2. That is how /proc/self/cgroup names them. */
type Hierarchy = "cpu" | "memory" | "";

interface Mount {
  /** The group that `folder` shows. In a container it is often not the root. */
  readonly group: string;
  readonly folder: string;
}

/** A file that is missing or forbidden sets no limit. */
function textOf(file: string): string {
  try {
    return fileSystem().readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** No limit is written "max" or -1. */
function limitIn(text: string): number {
  return Number(text) > 0 ? Number(text) : Infinity;
}

function namesIn(path: string): string[] {
  return path.split("/").filter(Boolean);
}

/** /proc/self/mountinfo writes a space as \040. */
function unescaped(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));
}

function ownGroup(root: string, hierarchy: Hierarchy): string {
  for (const [, controllers, group] of textOf(`${root}/proc/self/cgroup`).matchAll(/^\d+:([^:\n]*):(.*)$/gm))
    if (controllers.split(",").includes(hierarchy)) return group;
  return "/";
}

function mountsOf(root: string, hierarchy: Hierarchy): Mount[] {
  const lines = textOf(`${root}/proc/self/mountinfo`).split("\n");
  return lines.flatMap((line) => {
    const [, type, options] = / - (cgroup2?) \S* (\S*)$/.exec(line) ?? [];
    const isWanted =
      hierarchy === "" ? type === "cgroup2" : type === "cgroup" && options.split(",").includes(hierarchy);
    if (!isWanted) return [];

    const [, , , group, folder] = line.split(" ");
    return [{ group: unescaped(group), folder: root + unescaped(folder) }];
  });
}

/** The folders of the process's group and of those above it that can be seen, its own first. */
function foldersOf(root: string, hierarchy: Hierarchy): string[] {
  const own = namesIn(ownGroup(root, hierarchy));
  const showsOwnGroup = ({ group, folder }: Mount): boolean =>
    namesIn(group).every((name, k) => name === own[k]) && fileSystem().existsSync(folder);
  const usual = { group: "/", folder: `${root}/sys/fs/cgroup/${hierarchy}` };
  const { group, folder } = mountsOf(root, hierarchy).find(showsOwnGroup) ?? usual;

  // A group outside the process's namespace begins with "..", and none of the groups that can be seen is above it.
  const below = own.slice(namesIn(group).length);
  if (below.includes("..")) return [];

  return Array.from({ length: below.length + 1 }, (_, up) => [folder, ...below.slice(0, below.length - up)].join("/"));
}

/** The CPUs' worth of time that the process may take, rounded up; Infinity if there is no quota. */
export function cgroupCpuQuota(root = ""): number {
  const quotas = [
    ...foldersOf(root, "").map((folder) => textOf(`${folder}/cpu.max`).split(" ")),
    ...foldersOf(root, "cpu").map((folder) =>
      ["quota", "period"].map((name) => textOf(`${folder}/cpu.cfs_${name}_us`)),
    ),
  ];
  const shares = quotas.map(([quota, period]) => limitIn(quota) / Number(period));
  return Math.ceil(Math.min(...shares.filter((share) => share > 0)));
}

/** In v1 a parent can opt out of binding the groups below it, and `memory.stat` knows of parents that are not mounted. */
function memoryLimitsInV1(root: string): string[] {
  const folders = foldersOf(root, "memory");
  const binding = folders.filter((folder, up) => up === 0 || textOf(`${folder}/memory.use_hierarchy`).trim() !== "0");
  const inherited = folders
    .slice(0, 1)
    .map((folder) => /^hierarchical_memory_limit (\d+)$/m.exec(textOf(`${folder}/memory.stat`))?.[1] ?? "");
  return [...inherited, ...binding.map((folder) => textOf(`${folder}/memory.limit_in_bytes`))];
}

/** The bytes past which the process is killed; Infinity or a vast number if there is no such limit. */
export function cgroupMemoryLimit(root = ""): number {
  const inV2 = foldersOf(root, "").map((folder) => textOf(`${folder}/memory.max`));
  return Math.min(...[...inV2, ...memoryLimitsInV1(root)].map(limitIn));
}
