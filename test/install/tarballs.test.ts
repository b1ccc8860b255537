// Packs real tarballs from a copy of the project, and installs them in empty folders.
import { createHash } from "node:crypto";
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { list } from "tar";
import { beforeAll, describe, expect, it } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { binaryPath, hostTarget } from "../../scripts/prebuild/targets.js";
import {
  copyProject,
  emptyFolder,
  exec,
  git,
  install,
  npm,
  packWith,
  pathWithoutCompilers,
  script,
  succeed,
} from "../support/packages.js";
import { ROOT } from "../support/processes.js";

const HOST = hostTarget().name;
const ADDON = binaryPath(hostTarget());
const WASM = "prebuilds/wasm32/nonzeros.wasm";
const BROKEN_COMPILER = { CC: "false", CXX: "false" };
const sha256 = (content: Buffer) => createHash("sha256").update(content).digest("hex");

function filesIn(file: string) {
  const contents: Record<string, Buffer> = {};
  const onReadEntry = (entry: any) => {
    const path = entry.path.replace(/^package\//, "");
    contents[path] = Buffer.alloc(0);
    entry.on("data", (chunk: Buffer) => {
      contents[path] = Buffer.concat([contents[path], chunk]);
    });
  };
  list({ file, sync: true, onReadEntry });
  return contents;
}

function expectDescribed(file: string, kind: string, targets: string[]) {
  const { "DIST.json": description, ...rest } = filesIn(file);
  const files = Object.fromEntries(Object.entries(rest).map(([path, content]) => [path, sha256(content)]));
  expect(JSON.parse(String(description))).toEqual({ version: manifest.version, kind, targets, files });
  expect(files).toHaveProperty("LICENSE");
  return Object.keys(files);
}

let project: string;
let sdist: any;
let bdist: any;

/** `npm pack --json` prints a list up to npm 11, and an object from npm 12. */
function packPlainly(): string {
  const packed = JSON.parse(succeed(npm(project, ["pack", "--json"])).stdout);
  return Object.values<any>(packed)[0].filename;
}

beforeAll(() => {
  project = copyProject("project");
  sdist = packWith(project, "sdist", "--out", join(project, "../packed"));
  bdist = packWith(project, "bdist", "--target", HOST, "--out", join(project, "../packed"));
});

describe("the tarballs", () => {
  it("hold what their kind calls for, and say so in DIST.json", () => {
    const binaryOnly = packWith(project, "bdist", "--target", HOST, "--binary-only");
    const names = [sdist, bdist, binaryOnly].map(({ file }) => basename(file).replace(manifest.version, "V"));
    expect(names).toEqual(["nonzeros-V-src.tgz", `nonzeros-V-${HOST}.tgz`, `nonzeros-V-${HOST}-bin.tgz`]);
    const probes = [ADDON, WASM, "native/templates/unit.c.njk", "native/generated/dispatch/table.c", "lib/index.ts"];
    const held = (files: string[]) => probes.map((path) => files.includes(path));
    expect(held(expectDescribed(sdist.file, "sdist", []))).toEqual([false, true, true, true, false]);
    expect(held(expectDescribed(bdist.file, "bdist", [HOST]))).toEqual([true, true, true, true, false]);
    expect(held(expectDescribed(binaryOnly.file, "binary-only", [HOST]))).toEqual([true, true, false, false, false]);
    expect(succeed(install("binary-only", binaryOnly.file)).solve().stdout).toBe("prebuilt\n");
  });

  it("have the same bytes when packed again from nothing, and a dry run writes none", () => {
    succeed(script(project, "clean", "--all"));
    expect(git(project, "status", "--porcelain", "--ignored")).toBe("!! node_modules");
    expect(packWith(project, "bdist", "--target", HOST, "--dry-run").sha256).toBe(sha256(readFileSync(bdist.file)));
    expect(existsSync(join(project, "artifacts"))).toBe(false);
  });

  it("have the same files from a plain npm pack", () => {
    const filename = packPlainly();
    expect([...expectDescribed(join(project, filename), "bdist", [HOST]), "DIST.json"].sort()).toEqual(bdist.files);
  });

  it("are clean to publint and Are The Types Wrong", () => {
    succeed(exec(ROOT, process.execPath, ["node_modules/publint/src/cli.js", "run", bdist.file, "--strict"]));
    succeed(exec(ROOT, process.execPath, ["node_modules/@arethetypeswrong/cli/dist/index.js", bdist.file]));
  });
});

describe("installing the bdist", () => {
  it("needs no compiler", () => {
    const env = { PATH: pathWithoutCompilers() };
    const { solve, home } = succeed(install("no-compiler", bdist.file, { env }));
    expect([solve(env).output, existsSync(join(home, "build"))]).toEqual(["prebuilt\n", false]);
  });

  it("needs no scripts, and survives every kind of damage to its binary", () => {
    const { solve, command, home } = succeed(install("no-scripts", bdist.file, { flags: ["--ignore-scripts"] }));
    expect(solve().output).toBe("prebuilt\n");
    expect(solve({ NONZEROS_BACKEND: "wasm" }).output).toBe("wasm\n");
    expect(solve({ NONZEROS_BACKEND: "source" }).stderr).toMatch(/ERR_BACKEND.*asks for source/);
    expect(solve({ NONZEROS_BACKEND: "gpu" }).stderr).toMatch(/ERR_BACKEND.*must be one of/);

    const whole = readFileSync(join(home, ADDON));
    const cuts = [0, 3, 100, 5000, whole.length >> 1, whole.length - 1].map((length) => whole.subarray(0, length));
    const overwritten = Buffer.from(whole).fill(0xcc, 20_000, whole.length >> 1);
    const foreign = Buffer.concat([whole, Buffer.alloc(1)]).fill(0x7e, 4, 20);
    for (const damaged of [...cuts, overwritten, foreign]) {
      writeFileSync(join(home, ADDON), damaged);
      const { stdout, stderr } = succeed(solve());
      expect([stdout, stderr.match(/Warning: .*npx nonzeros build/g)?.length]).toEqual(["wasm\n", 1]);
    }

    writeFileSync(join(home, ADDON), cuts[4]);
    rmSync(join(home, WASM));
    const reasons = /prebuilt: .*nonzeros.*\.node: .+\n +wasm: .*no such file/;
    expect(solve()).toMatchObject({ status: 1, stderr: expect.stringMatching(reasons) });
    expect(command(["doctor"])).toMatchObject({ status: 1, stdout: expect.stringMatching(reasons) });
  });

  it("builds from source when asked, and fails with the compiler's words if that fails", () => {
    const asked = { NONZEROS_BUILD_FROM_SOURCE: "1" };
    const failed = install("asked-broken", bdist.file, { env: { ...asked, CFLAGS: "-fno-such-flag" } });
    expect([failed.status, failed.output]).toEqual([1, expect.stringMatching(/error.*-fno-such-flag/)]);
    const { solve } = succeed(install("asked", bdist.file, { env: asked }));
    expect([solve().output, solve({ NONZEROS_BACKEND: "prebuilt" }).output]).toEqual(["source\n", "prebuilt\n"]);
  });
});

describe("nonzeros/codegen, installed", () => {
  it("passes its tests from the smallest tarball, on both back ends", () => {
    const { file } = packWith(project, "bdist", "--target", HOST, "--binary-only");
    const { folder } = succeed(install("codegen", file));
    for (const path of ["test/codegen", "test/custom", "test/support"])
      cpSync(join(ROOT, path), join(folder, path), { recursive: true });
    for (const name of ["vitest", "fast-check"])
      symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name), "junction");
    const vitest = [join(ROOT, "node_modules/vitest/vitest.mjs"), "run", "--testTimeout=120000"];
    const native = succeed(exec(folder, process.execPath, vitest, { NONZEROS_BACKEND: "prebuilt" }));
    expect(native.output).not.toContain("skipped");
    succeed(exec(folder, process.execPath, [...vitest, "-t", "the fallback"], { NONZEROS_BACKEND: "wasm" }));
  });

  it("builds the example addon", () => {
    const folder = emptyFolder("addon");
    cpSync(join(project, "examples/addon"), folder, { recursive: true });
    succeed(npm(folder, ["install", "--no-audit", "--no-fund", "--prefer-offline", "--save-dev", bdist.file]));
    succeed(npm(folder, ["run", "build"]));
    const code = `import { runningSum } from "./index.js";
      for (const Class of [Int32Array, Float32Array, Float64Array]) console.log(...runningSum(Class.of(1, -2, 4)));
      console.log(...runningSum(BigInt64Array.of(2n ** 60n, 1n)));
      runningSum([1]);`;
    expect(exec(folder, process.execPath, ["--input-type=module", "--eval", code])).toMatchObject({
      stdout: `${"1 -1 3\n".repeat(3)}${2n ** 60n}n ${2n ** 60n + 1n}n\n`,
      stderr: expect.stringContaining("TypeError: runningSum needs a typed array"),
    });
  });
});

describe("installing the sdist", () => {
  it("compiles in a path with spaces and accents, and later recompiles only what changed", () => {
    const { solve, command, home } = succeed(install("mes données à moi", sdist.file));
    expect(solve().output).toBe("source\n");
    const objectTimes = () =>
      (readdirSync(join(home, "build"), { recursive: true }) as string[])
        .filter((path) => /\.o(bj)?$/.test(path))
        .map((path) => `${basename(path)} ${statSync(join(home, "build", path)).mtimeMs}`);
    const before = objectTimes();
    appendFileSync(join(home, "native/runtime/lines.c"), "/* edited */\n");
    succeed(command(["build", "--jobs", "1"]));
    expect(objectTimes().filter((time) => !before.includes(time))).toEqual([expect.stringMatching(/^lines\.c/)]);

    expect(command(["build", "--force"], BROKEN_COMPILER).status).toBe(1);
    expect(command(["build", "--jobs", "none"]).status).toBe(2);
    expect(JSON.parse(command(["doctor", "--json"]).stdout).backend).toBe("source");
    const addon = join(home, "build/Release/nonzeros.node");
    const working = statSync(addon).mtimeMs;

    // As an interrupted build leaves things. The next one links, but its addon has no entry point.
    renameSync(join(home, "build"), join(home, "build.old"));
    mkdirSync(join(home, "build"));
    const unloadable = command(["build"], { CXXFLAGS: "-Dnapi_register_module_v1=no_entry_point" });
    expect([unloadable.status, unloadable.stderr]).toEqual([1, expect.stringContaining("built, but does not run")]);
    expect([statSync(addon).mtimeMs, solve().output]).toEqual([working, "source\n"]);

    writeFileSync(addon, readFileSync(addon).subarray(0, 100_000));
    expect(solve().stdout).toBe("wasm\n");
  });

  it("falls back to WebAssembly with a broken compiler, and can be built later", () => {
    const { solve, command, home } = succeed(install("broken", sdist.file, { env: BROKEN_COMPILER }));
    expect([solve().stdout, existsSync(join(home, "build"))]).toEqual(["wasm\n", false]);
    succeed(command(["build"]));
    expect(solve().output).toBe("source\n");
  });
});

it("installs from a git URL, for import and for require", () => {
  const { solve, folder } = succeed(
    install("from-git", `git+${pathToFileURL(project)}`, { flags: ["--allow-git=root"] }),
  );
  expect(solve().output).toBe("source\n");
  expect(exec(folder, process.execPath, ["--print", 'require("nonzeros").info().backend']).stdout).toBe("source\n");
});

it("packs neither the old C nor an old binary after a template is edited", () => {
  const template = join(project, "native/templates/process/describe.c.njk");
  writeFileSync(template, readFileSync(template, "utf8").replace("nz_thread_count()", "4242"));
  const plain = npm(project, ["pack"]);
  expect([plain.status, plain.output]).toEqual([
    1,
    expect.stringContaining(`stale, since not made from these sources: ${ADDON}, ${WASM}`),
  ]);

  const edited = packWith(project, "bdist", "--target", HOST);
  expect(String(filesIn(edited.file)["native/generated/unit_process.c"])).toContain("4242");
  const { command } = succeed(install("edited", edited.file));
  for (const backend of ["prebuilt", "wasm"]) {
    expect(JSON.parse(command(["doctor", "--json"], { NONZEROS_BACKEND: backend }).stdout)).toMatchObject({
      backend,
      threads: 4242,
    });
  }

  for (const binary of [ADDON, WASM]) rmSync(dirname(join(project, binary)), { recursive: true });
  const filename = packPlainly();
  const fromPlain = succeed(install("plain", join(project, filename)));
  expect(fromPlain.solve().output).toBe("source\n");
  expect(JSON.parse(fromPlain.command(["doctor", "--json"]).stdout).threads).toBe(4242);
});
