// Links the addon as a source build on Windows does, with MinGW-w64. The kernels are left out, which makes it quick.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../lib/host/run-program.js";
import { headerFolders } from "../../lib/install/plain-cmake.js";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { withScratch } from "../steps/scratch.js";
import type { Needs } from "./tools.js";

/** MinGW-w64 comes with either, and they differ in what the C++ headers declare. */
export const THREAD_MODELS = ["posix", "win32"] as const;
type ThreadModel = (typeof THREAD_MODELS)[number];

const COPIED = [
  "CMakeLists.txt",
  "native/binding",
  "native/runtime",
  ...["core", "shared", "types"].map((name) => `native/generated/dispatch/${name}.h`),
];

function compiler(name: "gcc" | "g++", threads: ThreadModel): string {
  return `x86_64-w64-mingw32-${name}-${threads}`;
}

export function mingwNeeds(threads: ThreadModel): Needs {
  return { [compiler("g++", threads)]: [`g++-mingw-w64-x86-64-${threads}`] };
}

/** A debug build is the harder one to link, since no optimizer removes its unused references to the C++ library. */
export function linkWithMingw(threads: ThreadModel): Promise<string> {
  return withScratch("mingw", (cwd) => {
    for (const path of COPIED) cpSync(join(PACKAGE_ROOT, path), join(cwd, path), { recursive: true });
    cpSync(join(PACKAGE_ROOT, "scripts/targets/c/no_kernels.c"), join(cwd, "native/generated/no_kernels.c"));

    const variables = {
      CMAKE_BUILD_TYPE: "Debug",
      CMAKE_SYSTEM_NAME: "Windows",
      CMAKE_C_COMPILER: compiler("gcc", threads),
      CMAKE_CXX_COMPILER: compiler("g++", threads),
      CMAKE_JS_INC: headerFolders(),
    };
    const definitions = Object.entries(variables).map(([name, value]) => `-D${name}=${value}`);
    run("cmake", ["-S", ".", "-B", "build", ...definitions], { cwd });
    run("cmake", ["--build", "build"], { cwd });
    return "links";
  });
}
