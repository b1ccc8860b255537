import { platformName } from "../../lib/backend/native/libc.js";

export interface Target {
  readonly name: string;
  /** As Node spells them. */
  readonly platform: "linux" | "darwin" | "win32" | "wasi";
  readonly arch: "x64" | "arm64" | "wasm32";
  readonly libc?: "glibc" | "musl";
  readonly zigTarget: string;
  readonly longDoubleBits: number;
}

export const WASM: Target = {
  name: "wasm32",
  platform: "wasi",
  arch: "wasm32",
  zigTarget: "wasm32-wasi",
  longDoubleBits: 113,
};

export const NATIVE_TARGETS: readonly Target[] = [
  {
    name: "linux-x64",
    platform: "linux",
    arch: "x64",
    libc: "glibc",
    zigTarget: "x86_64-linux-gnu.2.28",
    longDoubleBits: 64,
  },
  {
    name: "linux-arm64",
    platform: "linux",
    arch: "arm64",
    libc: "glibc",
    zigTarget: "aarch64-linux-gnu.2.28",
    longDoubleBits: 113,
  },
  {
    name: "linux-x64-musl",
    platform: "linux",
    arch: "x64",
    libc: "musl",
    zigTarget: "x86_64-linux-musl",
    longDoubleBits: 64,
  },
  {
    name: "linux-arm64-musl",
    platform: "linux",
    arch: "arm64",
    libc: "musl",
    zigTarget: "aarch64-linux-musl",
    longDoubleBits: 113,
  },
  { name: "darwin-x64", platform: "darwin", arch: "x64", zigTarget: "x86_64-macos.11.0", longDoubleBits: 64 },
  { name: "darwin-arm64", platform: "darwin", arch: "arm64", zigTarget: "aarch64-macos.11.0", longDoubleBits: 53 },
  { name: "win32-x64", platform: "win32", arch: "x64", zigTarget: "x86_64-windows-gnu", longDoubleBits: 64 },
];

export const ALL_TARGETS: readonly Target[] = [...NATIVE_TARGETS, WASM];

export function targetNamed(name: string): Target {
  const target = ALL_TARGETS.find((candidate) => candidate.name === name);
  if (!target)
    throw new Error(`there is no target "${name}"; the targets are ${ALL_TARGETS.map((each) => each.name).join(", ")}`);
  return target;
}

export function hostTarget(): Target {
  return targetNamed(platformName());
}

/** Where the target's binary lies in the package. Both C libraries share a folder, as node-gyp-build expects. */
export function binaryPath({ platform, arch, libc }: Target): string {
  return arch === "wasm32"
    ? "prebuilds/wasm32/nonzeros.wasm"
    : `prebuilds/${platform}-${arch}/nonzeros${libc ? `.${libc}` : ""}.node`;
}

/** The WebAssembly module as a script, for the builds that can read no file. */
export const EMBEDDED_WASM = "prebuilds/wasm32/nonzeros.js";
