import { execFile } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { info } from "nonzeros";
import { describe, expect, it } from "vitest";
import { kernelOf, ROW_SUMS } from "../support/kernels.js";
import { ROOT, runScript, temporaryFolder, writeFile } from "../support/processes.js";
import { expectError } from "../support/values.js";

/** Windows has neither POSIX permissions nor shell scripts. */
const IS_POSIX = process.platform !== "win32";

const USE = `import { fromDense } from "nonzeros";
  import { defineKernel } from "nonzeros/codegen";
  const kernel = defineKernel(${JSON.stringify(ROW_SUMS)});
  console.log(JSON.stringify({ ...kernel.compile(), sum: kernel({ A: fromDense([[1, 2]]) }).y[0] }));`;

function use(env: Record<string, string>) {
  const { stdout, stderr } = runScript(USE, env);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

describe.skipIf(info().backend === "wasm")("the cache", () => {
  it("serves a second process that has no compiler", () => {
    const NONZEROS_CACHE_DIR = realpathSync(temporaryFolder());
    const first = use({ NONZEROS_CACHE_DIR });
    expect([dirname(first.path), first.cached, first.sum]).toEqual([NONZEROS_CACHE_DIR, false, 3]);
    expect(use({ NONZEROS_CACHE_DIR, PATH: temporaryFolder(), CC: "" })).toEqual({ ...first, cached: true });
  });

  it("is the user's own by default", () => {
    const home = realpathSync(temporaryFolder());
    const variable = IS_POSIX ? "XDG_CACHE_HOME" : "LOCALAPPDATA";
    const folder = dirname(use({ [variable]: home, NONZEROS_CACHE_DIR: "" }).path);
    expect(folder).toBe(join(home, "nonzeros"));
    if (IS_POSIX) expect(statSync(folder).mode & 0o777).toBe(0o700);
  });

  it.runIf(IS_POSIX)("lets several processes compile at once", async () => {
    const folder = temporaryFolder();
    // Each compiler waits until all have started.
    const CC = writeFile(
      folder,
      "cc",
      `#!/bin/sh\ntouch "$0.$$"\nfor _ in $(seq 2000); do [ $(ls "$0".* | wc -l) = 3 ] && break; sleep 0.05; done\nexec cc "$@"\n`,
    );
    chmodSync(CC, 0o755);
    const env = { ...process.env, CC, NONZEROS_CACHE_DIR: join(folder, "cache") };
    const start = () => promisify(execFile)(process.execPath, ["--input-type=module", "-e", USE], { cwd: ROOT, env });
    for (const { stdout } of await Promise.all([start(), start(), start()]))
      expect(JSON.parse(stdout)).toMatchObject({ cached: false, sum: 3 });
    expect(readdirSync(env.NONZEROS_CACHE_DIR).filter((name) => !name.startsWith("row_sums"))).toEqual([]);
  });

  it("rebuilds a damaged entry, and one that others can write", () => {
    const env = { NONZEROS_CACHE_DIR: temporaryFolder() };
    let { path } = use(env);
    const whole = readFileSync(path);
    for (const damage of [
      () => writeFileSync(path, ""),
      () => writeFileSync(path, whole.subarray(0, 5000)),
      () => writeFileSync(path, Buffer.from(whole).fill(0xcc, 4096, 4600)),
      ...(IS_POSIX ? [() => chmodSync(path, 0o777)] : []),
    ]) {
      damage();
      const again = use(env);
      expect([again.cached, again.sum, readdirSync(env.NONZEROS_CACHE_DIR).length]).toEqual([false, 3, 1]);
      path = again.path;
    }
  });

  it("has a key that covers the C, the types, the options and the files", () => {
    const folder = temporaryFolder();
    const header = writeFile(folder, "n.h", "#define N 1\n");
    const source = writeFile(folder, "f.c", "int f(void) { return 10; }\n");
    const options = {
      args: { y: "out value[1]" },
      header: '#include "n.h"\nint f(void);',
      body: "y[0] = N + f();",
      includeDirs: [folder],
      depends: [header],
      sources: [source],
      cacheDir: join(folder, "cache"),
    };
    const isCached = (change: any = {}, types?: any) => kernelOf({ ...options, ...change }).compile(types).cached;
    expect([isCached(), isCached()]).toEqual([false, true]);
    const changes = [{ body: "y[0] = 0;" }, { defines: { A: 1 } }, { cflags: ["-O1"] }, { boundsCheck: false }];
    expect(changes.filter((change) => isCached(change))).toEqual([]);
    expect([isCached({}, { dtype: "int32" }), isCached({}, { itype: "int64" })]).toEqual([false, false]);
    writeFileSync(header, "#define N 2\n");
    expect(kernelOf(options)({}).y[0]).toBe(12);
    writeFileSync(source, "int f(void) { return 20; }\n");
    expect(kernelOf(options)({}).y[0]).toBe(22);

    const unwatched = kernelOf({ ...options, depends: [] });
    expect(unwatched({}).y[0]).toBe(22);
    writeFileSync(header, "#define N 3\n");
    expect([unwatched.compile().cached, unwatched({}).y[0]]).toEqual([true, 22]);
    expect([unwatched.compile({ force: true }).cached, unwatched({}).y[0]]).toEqual([false, 23]);
    expect(kernelOf({ ...options, depends: [] })({}).y[0]).toBe(23);
  });
});

it.runIf(IS_POSIX)("loads nothing from a folder that others can write, or can replace", () => {
  const outer = temporaryFolder();
  const cacheDir = join(outer, "cache");
  const compile = () => kernelOf({ ...ROW_SUMS, cacheDir }).compile();
  compile();
  for (const [folder, mode] of [
    [cacheDir, 0o777],
    [cacheDir, 0o1777],
    [cacheDir, 0o770],
    [outer, 0o777],
  ] as const) {
    chmodSync(folder, mode);
    expectError(compile, "ERR_ARGUMENT", `other users can write to ${realpathSync(folder)},`);
    chmodSync(folder, 0o755);
  }
  expect(compile().cached).toBe(true);
});
