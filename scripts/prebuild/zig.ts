// The one cross-compiler. scripts/toolchain/ pins it, and it is installed on first need unless ZIG names another.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { npm } from "../steps/tools.js";
import type { Target } from "./targets.js";

const TOOLCHAIN = join(PACKAGE_ROOT, "scripts/toolchain");
export const TOOLCHAIN_FILE: string = join(TOOLCHAIN, "zig.cmake");

const CMAKE_SYSTEMS = { linux: "Linux", darwin: "Darwin", win32: "Windows", wasi: "Generic" } as const;

/** The variables that name the compiler. Another checkout can use them too. */
export function zigEnvironment(): NodeJS.ProcessEnv {
  if (process.env.ZIG) return { ZIG: process.env.ZIG };
  if (`${process.platform}-${process.arch}` !== "linux-x64") {
    throw new Error("the pinned cross-compiler runs on Linux x64; elsewhere, install Zig 0.16 and set ZIG to its path");
  }
  const packages = join(TOOLCHAIN, "node_modules/@zigc");
  const ZIG = join(packages, "linux-x64/bin/zig");
  if (!existsSync(ZIG)) {
    console.error("Installing the cross-compiler (400 MB, once)…");
    npm(["ci", "--ignore-scripts"], { cwd: TOOLCHAIN });
  }
  return { ZIG, ZIG_LIB_DIR: join(packages, "lib") };
}

/** CMake wants each compiler as one program, so this writes two small scripts into `folder`. */
export function crossEnvironment(target: Target, folder: string): NodeJS.ProcessEnv {
  mkdirSync(folder, { recursive: true });
  for (const [name, command] of Object.entries({ clang: "cc", "clang++": "c++" })) {
    writeFileSync(join(folder, name), `#!/bin/sh\nexec "$ZIG" ${command} -target ${target.zigTarget} "$@"\n`, {
      mode: 0o755,
    });
  }
  return {
    ...zigEnvironment(),
    NONZEROS_COMPILERS: folder,
    NONZEROS_SYSTEM: CMAKE_SYSTEMS[target.platform],
    NONZEROS_PROCESSOR: target.zigTarget.split("-")[0],
    // A release must not depend on its maker's own flags, nor on the time.
    CFLAGS: "",
    CXXFLAGS: "",
    LDFLAGS: "",
    SOURCE_DATE_EPOCH: "0",
  };
}
