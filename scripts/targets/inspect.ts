// Checks a binary without running it: its format, exports and imports, and the size budget.
import { readFileSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { run } from "../../lib/host/run-program.js";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { workFolder } from "../prebuild/binaries.js";
import { binaryPath, type Target, WASM } from "../prebuild/targets.js";
import { filesMatching } from "../steps/fingerprint.js";
import type { Needs } from "./tools.js";

export const INSPECTION_NEEDS: Needs = { "llvm-objdump": ["llvm"] };

const LARGEST_BINARY = 5e6;
const NEWEST_GLIBC_MINOR = 28;
const ENTRY_POINT = "napi_register_module_v1";
const ALLOWED_EXPORTS = new RegExp(
  `^(${ENTRY_POINT}|node_api_module_get_api_version_v1|_init|_fini|_*mh_dylib_header|_*dso_handle)$`,
);

const FORMATS: Readonly<Record<string, string>> = {
  "linux-x64": "elf64-x86-64",
  "linux-arm64": "elf64-littleaarch64",
  "darwin-x64": "mach-o 64-bit x86-64",
  "darwin-arm64": "mach-o arm64",
  "win32-x64": "coff-x86-64",
};

/** The parts of each system's C library. */
const ALLOWED_LIBRARIES: Readonly<Record<string, RegExp>> = {
  glibc: /^(lib(c|m|pthread|dl)\.so\.\d|ld-linux-[\w-]+\.so\.\d)$/,
  musl: /^libc\.so$/,
  darwin: /^\/usr\/lib\/libSystem\.B\.dylib$/,
  win32: /^(KERNEL32|ntdll|api-ms-win-crt-[\w-]+)\.dll$/i,
};

function matches(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((found) => found[1]);
}

function symbols(...args: string[]): string[] {
  return run("llvm-nm", ["--format=just-symbols", ...args], { cwd: PACKAGE_ROOT })
    .split("\n")
    .filter(Boolean);
}

function linkageOf(
  { platform }: Target,
  file: string,
  headers: string,
): Record<"exports" | "imports" | "libraries", string[]> {
  if (platform === "win32") {
    const [before, exportTable] = headers.split("Export Table:");
    return {
      exports: matches(exportTable, /^\s+\d+\s+0x\w+\s+(\w+)$/gm),
      imports: matches(before, /^\s+\d+ {2}(\w+)$/gm),
      libraries: matches(before, /DLL Name: (\S+)/g),
    };
  }
  const table = platform === "linux" ? "--dynamic" : "--extern-only";
  const named = (which: string): string[] =>
    symbols(table, which, file).map((name) => (platform === "darwin" ? name.slice(1) : name));
  const libraries = matches(
    headers,
    platform === "linux" ? /NEEDED\s+(\S+)/g : /cmd LC_LOAD_DYLIB\n.*\n\s+name (\S+)/g,
  );
  return { exports: named("--defined-only"), imports: named("--undefined-only"), libraries };
}

function addonProblems(target: Target, file: string): (string | false)[] {
  const headers = run("llvm-objdump", ["--private-headers", file]);
  const { exports, imports, libraries } = linkageOf(target, file, headers);
  const format = FORMATS[`${target.platform}-${target.arch}`];
  const isPinned = Number(/FLAGS_1\s+(0x\w+)/.exec(headers)?.[1]) & 0x8;
  return [
    !headers.includes(`file format ${format}`) && `it is not ${format}`,
    !exports.includes(ENTRY_POINT) && `it does not export ${ENTRY_POINT}`,
    (!imports.some((name) => name.startsWith("malloc")) || libraries.length === 0) && "its imports could not be read",
    target.platform === "linux" && !isPinned && "it is not marked NODELETE",
    ...exports.map((name) => !ALLOWED_EXPORTS.test(name) && `it exports ${name}`),
    ...libraries.map((name) => !ALLOWED_LIBRARIES[target.libc ?? target.platform].test(name) && `it needs ${name}`),
    ...imports.map((name) => /^(_Z|__gxx|_Unwind|nz_)/.test(name) && `it imports ${name}`),
    ...imports.map((name) => Number(/@GLIBC_2\.(\d+)/.exec(name)?.[1]) > NEWEST_GLIBC_MINOR && `it needs ${name}`),
  ];
}

function wasmProblems(file: string): (string | false)[] {
  return WebAssembly.Module.imports(new WebAssembly.Module(readFileSync(file))).map(({ name }) => `it imports ${name}`);
}

/** The compilers' helpers for complex `*` and `/` are linked in statically, so they show only in the objects. */
function complexHelpers(target: Target): (string | false)[] {
  const objects = filesMatching([`${relative(PACKAGE_ROOT, workFolder(target))}/build/**/*.{o,obj}`]);
  if (objects.length === 0) return ["its objects are gone; build it again with `npm run prebuilds -- --force`"];
  return symbols("--undefined-only", ...objects).map((name) => /__(mul|div).c3$/.test(name) && `it calls ${name}`);
}

/** This needs no tool, so a release never skips it. */
export function checkSize(target: Target): string {
  const { size } = statSync(join(PACKAGE_ROOT, binaryPath(target)));
  if (size > LARGEST_BINARY)
    throw new Error(`${binaryPath(target)} has ${size} bytes, past the budget of ${LARGEST_BINARY}`);
  return `${(size / 1e6).toFixed(2)} MB`;
}

/** Throws all that is wrong with the binary. */
export function inspectBinary(target: Target): string {
  const file = join(PACKAGE_ROOT, binaryPath(target));
  const problems = [
    ...(target === WASM ? wasmProblems(file) : addonProblems(target, file)),
    ...complexHelpers(target),
  ].filter(Boolean);
  if (problems.length > 0) throw new Error(`${binaryPath(target)}: ${[...new Set(problems)].join("; ")}`);
  return "as expected";
}
