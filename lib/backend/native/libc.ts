import { fileSystem } from "../../host/process.js";

/** musl is mapped under its file's own name: Alpine's is ld-musl-ARCH.so.1, and elsewhere that links to libc.so. */
const MUSL = /\/(ld-musl-[^/\n]*|libc\.musl-[^/\n]*|libc\.so( \(deleted\))?)$/m;
/** A process on glibc maps musl too once it has tried an addon that was built for musl. */
const GLIBC = /\/libc(\.so\.6|-2\.[\d.]+\.so)( \(deleted\))?$/m;

/** `maps` is the text of /proc/self/maps. */
export function mapsShowMusl(maps: string): boolean {
  return MUSL.test(maps) && !GLIBC.test(maps);
}

/** Whether this process runs on musl. node-gyp-build knows that only of Alpine. */
export function isMusl(): boolean {
  try {
    return process.platform === "linux" && mapsShowMusl(fileSystem().readFileSync("/proc/self/maps", "utf8"));
  } catch {
    return false;
  }
}

/** As the prebuilds' targets are named: "linux-x64-musl". */
export function platformName(): string {
  return `${process.platform}-${process.arch}${isMusl() ? "-musl" : ""}`;
}
