import { fileSystem } from "../../host/process.js";

/** Whether this process runs on musl. node-gyp-build knows that only of Alpine. */
export function isMusl(): boolean {
  try {
    return process.platform === "linux" && fileSystem().readFileSync("/proc/self/maps", "utf8").includes("/ld-musl-");
  } catch {
    return false;
  }
}

/** As the prebuilds' targets are named: "linux-x64-musl". */
export function platformName(): string {
  return `${process.platform}-${process.arch}${isMusl() ? "-musl" : ""}`;
}
