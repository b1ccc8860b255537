// The source fallback with no install script and no cmake-js, wherever the package lies.
import { execFile, spawnSync } from "node:child_process";
import {
  appendFileSync,
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, describe, expect, it } from "vitest";
import { SOLVE_A_SYSTEM } from "../../scripts/release/trial.js";
import { pathWithMockCMake } from "../support/mock-cmake.js";
import { emptyFolder, install, packWith, pathWithoutCompilers, succeed } from "../support/packages.js";
import { ROOT, temporaryFolder, writeFile } from "../support/processes.js";

const STORE = "node_modules/.pnpm/nonzeros";
const NOBODY = 65534;

let lean: ReturnType<typeof install>;
/** Compiled once, by CMake alone. The mock of CMake hands it to the other tests. */
let addon: string;

beforeAll(() => {
  const { file } = packWith(ROOT, "sdist", "--out", emptyFolder("packed"));
  lean = succeed(install("lean", file, { flags: ["--omit=optional", "--ignore-scripts"] }));
  succeed(lean.command(["build"]));

  addon = join(lean.folder, "nonzeros.node");
  cpSync(join(lean.home, "build/Release/nonzeros.node"), addon);
  renameSync(join(lean.home, "build"), join(lean.folder, "build"));
});

/** A copy of the lean install, whose node_modules lies in `place`. */
function copyInto(place: string, uid?: number) {
  const folder = realpathSync(temporaryFolder());
  const cwd = join(folder, place);
  cpSync(join(lean.folder, "node_modules"), join(cwd, "node_modules"), { recursive: true, verbatimSymlinks: true });
  cpSync(addon, join(folder, "mock.node"));

  const home = join(cwd, "node_modules/nonzeros");
  const cache = join(folder, "cache");
  const env = {
    PATH: pathWithMockCMake(folder),
    MOCK_ADDON: join(folder, "mock.node"),
    NODE_NO_WARNINGS: "1",
    NONZEROS_CACHE_DIR: cache,
  };
  const node = (args: string[], more = {}) => {
    const result = spawnSync(process.execPath, args, { cwd, uid, env: { ...env, ...more }, encoding: "utf8" });
    return { ...result, output: result.stdout + result.stderr };
  };

  const cli = join(home, "dist/cli.js");
  const build = (more = {}, ...flags: string[]) => node([cli, "build", "--json", ...flags], more);
  const solve = (more = {}) => node(["--input-type=module", "--eval", SOLVE_A_SYSTEM], more).output;
  const doctor = (more = {}) => JSON.parse(node([cli, "doctor", "--json"], more).stdout);
  const built = (more = {}): string => JSON.parse(succeed(build(more)).stdout).folder;
  return { folder, home, cache, env, cli, build, built, solve, doctor };
}

const addonsIn = (folder: string) => readdirSync(folder).filter((name) => name.endsWith(".node"));

describe("an install without the optional dependencies", () => {
  it("has at most 20 packages", () => {
    const { packages } = JSON.parse(readFileSync(join(lean.folder, "node_modules/.package-lock.json"), "utf8"));
    expect(Object.keys(packages).length).toBeLessThanOrEqual(20);
    expect(existsSync(join(lean.folder, "node_modules/cmake-js"))).toBe(false);
  });

  it("says so if there is no CMake", () => {
    const { status, stderr } = lean.command(["build"], { PATH: pathWithoutCompilers() });
    expect([status, stderr]).toEqual([1, expect.stringContaining("no cmake on the PATH")]);
  });

  it("says that a source build was asked for and not made, until it is", () => {
    const asked = { NONZEROS_BUILD_FROM_SOURCE: "1" };
    const { stdout, stderr } = lean.solve(asked);
    expect(stdout).toBe("wasm\n");
    expect(stderr).toMatch(/NONZEROS_NOT_BUILT.*NONZEROS_BUILD_FROM_SOURCE is set.*`npx nonzeros build`/);
    expect(lean.command(["doctor"], asked).stdout).toContain("NONZEROS_BUILD_FROM_SOURCE is set");
    expect(lean.solve({ ...asked, NONZEROS_BACKEND: "wasm" }).output).toBe("wasm\n");

    renameSync(join(lean.folder, "build"), join(lean.home, "build"));
    const built = lean.solve(asked);
    renameSync(join(lean.home, "build"), join(lean.folder, "build"));
    expect(built.output).toBe("source\n");
  });
});

describe.skipIf(process.platform === "win32")("a build in the user's cache", () => {
  it("serves a read-only package, until one is made in the package", () => {
    // Modes do not bind root, so root tries this as another user.
    const { folder, home, cache, build, built, solve } = copyInto(".", process.getuid?.() === 0 ? NOBODY : undefined);
    chmodSync(folder, 0o1777);
    chmodSync(home, 0o555);
    try {
      const refused = build({ NONZEROS_CACHE_DIR: join(home, "cache") });
      expect([refused.status, refused.stderr]).toEqual([1, expect.stringMatching(/EACCES.*\n.*NONZEROS_CACHE_DIR/)]);
      expect(dirname(built())).toBe(join(cache, "addons"));
      expect(solve()).toBe("source\n");
    } finally {
      chmodSync(home, 0o777);
    }

    const [cached] = readdirSync(join(cache, "addons"));
    expect(built()).toBe(join(home, "build"));
    expect([solve(), addonsIn(join(cache, "addons", cached))]).toEqual(["source\n", []]);
  });

  it("serves a package in a store, and no other copy", () => {
    const { home, cache, built, solve, doctor } = copyInto(STORE);
    const before = readdirSync(home);
    expect(dirname(built())).toBe(join(cache, "addons"));
    expect([solve(), readdirSync(home)]).toEqual(["source\n", before]);
    expect(doctor()).toMatchObject({ buildCommand: "pnpm exec nonzeros build", notes: [] });
    expect(copyInto(STORE).solve({ NONZEROS_CACHE_DIR: cache })).toBe("wasm\n");
  });

  it("is made again only for other settings, and stays if that fails", () => {
    const { folder, build, built, solve } = copyInto(STORE);
    const place = built();
    const before = readdirSync(place);

    const failing = { MOCK_ADDON: join(folder, "missing") };
    const statuses = [build(failing), build(failing, "--force"), build({ ...failing, CFLAGS: "-O1" })];
    expect(statuses.map(({ status }) => status)).toEqual([0, 1, 1]);
    const unloadable = { MOCK_ADDON: writeFile(folder, "text", "no addon ".repeat(20)) };
    expect(build(unloadable, "--force").stderr).toContain("built, but does not run");
    expect([solve(), readdirSync(place)]).toEqual(["source\n", before]);
  });

  it("is passed over if the sources changed, it is damaged or others can write there, and doctor says why", () => {
    const { home, build, built, solve, doctor } = copyInto(STORE);
    const expectPassedOver = (reason: string) =>
      expect([solve(), doctor().notes]).toEqual(["wasm\n", [expect.stringContaining(reason)]]);

    const place = built();
    const [cached] = addonsIn(place).map((name) => join(place, name));
    writeFileSync(cached, readFileSync(cached).fill(0xcc, 20_000, 500_000));
    expectPassedOver("no undamaged addon");
    built();
    expect(solve()).toBe("source\n");

    appendFileSync(join(home, "native/runtime/lines.c"), "/* edited */\n");
    expectPassedOver("made from these sources");
    built();
    expect(solve()).toBe("source\n");

    chmodSync(place, 0o777);
    expectPassedOver(`other users can write to ${place}`);
    expect(build().stderr).toContain(`other users can write to ${place}`);
  });

  it("survives two builds at once, and clears away one that was killed long ago", async () => {
    const { folder, env, cli, built, solve } = copyInto(STORE);
    const place = built();
    mkdirSync(join(place, "compiling-killed"));
    utimesSync(join(place, "compiling-killed"), 0, 0);

    const meeting = join(folder, "meeting");
    mkdirSync(meeting);
    const options = { env: { ...env, MOCK_MEETING: meeting }, timeout: 100_000 };
    await Promise.all([1, 2].map(() => promisify(execFile)(process.execPath, [cli, "build", "--force"], options)));
    expect([solve(), addonsIn(place).length]).toEqual(["source\n", 1]);
    expect(readdirSync(place).filter((name) => !name.startsWith("nonzeros-"))).toEqual([]);
  });
});
