import { chmodSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fromDense, info } from "nonzeros";
import { afterEach, describe, expect, it, vi } from "vitest";
import { kernelOf, ROW_SUMS } from "../support/kernels.js";
import { temporaryFolder, writeFile } from "../support/processes.js";
import { expectError } from "../support/values.js";

const A = fromDense([[1, 2]]);
const fallback = () => "by the fallback";

function script(text: string, mode = 0o755) {
  const file = writeFile(temporaryFolder(), "cc", text);
  chmodSync(file, mode);
  return file;
}

afterEach(() => vi.unstubAllEnvs());

// These compilers are shell scripts, which Windows cannot run.
describe.skipIf(info().backend === "wasm" || process.platform === "win32")("a compiler that does not work", () => {
  it.each([
    ["a stub that fails", "#!/bin/sh\necho 'No developer tools were found' >&2; exit 1", "No developer tools"],
    ["a stub that does nothing", "#!/bin/sh\nexit 0", "does not work"],
    ["a script whose interpreter is gone", "#!/no/such/shell\n", "does not work"],
    ["one without the C library's headers", '#!/bin/sh\nexec cc -nostdinc "$@"', "does not work"],
  ])("counts as missing: %s", (_name, text, message) => {
    const options = { ...ROW_SUMS, compiler: script(text) };
    const kernel = kernelOf({ ...options, fallback });
    expect([kernel.backend, kernel({ A }), kernel.backend]).toEqual(["fallback", fallback(), "fallback"]);
    expectError(() => kernelOf(options)({ A }), "ERR_COMPILE", message);
  });

  it("is passed over on the PATH if it is not executable", () => {
    vi.stubEnv("PATH", dirname(script("", 0o644)) + delimiter + process.env.PATH);
    expect([...kernelOf({ ...ROW_SUMS, compiler: "cc" })({ A }).y]).toEqual([3]);
  });

  it("needs no cache folder for the fallback, though one that works does", () => {
    const cacheDir = join(script(""), "cache");
    const kernel = kernelOf({ ...ROW_SUMS, compiler: "no-such-compiler", cacheDir, fallback });
    expect([kernel.backend, kernel({ A })]).toEqual(["fallback", fallback()]);
    expect(() => kernelOf({ ...ROW_SUMS, cacheDir, fallback })({ A })).toThrow("ENOTDIR");
  });
});

it.skipIf(info().backend === "wasm")("does not take a wrong flag for a compiler that does not work", () => {
  const kernel = kernelOf({ ...ROW_SUMS, cflags: ["--no-such-flag"], fallback });
  expectError(() => kernel({ A }), "ERR_COMPILE", "no-such-flag");
});
