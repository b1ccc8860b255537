// Copies of the project and empty user folders, for the tests that pack and install real tarballs.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect } from "vitest";
import { zigEnvironment } from "../../scripts/prebuild/zig.js";
import { SOLVE_A_SYSTEM } from "../../scripts/release/trial.js";
import { ROOT } from "./processes.js";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "nonzeros-install-")));
afterAll(() => rmSync(scratch, { recursive: true, force: true }), 120_000);

/** A user's environment: nothing from the npm or the vitest that runs these tests. */
const CLEAN = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD|NODE_ENV|NONZEROS_(?!WERROR))/.test(name)),
);
const NPM = process.env.npm_execpath as string;

export function exec(cwd: string, program: string, args: string[], env: Record<string, string | undefined> = {}) {
  // With ccache as CMake's launcher, paths under the base folder count as relative, so the copies share objects.
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: { ...CLEAN, CCACHE_BASEDIR: cwd, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr, output: `${stdout}${stderr}` };
}

export function succeed<T extends { status: number | null; output: string }>(result: T) {
  expect(result.status, result.output).toBe(0);
  return result;
}

export const npm = (cwd: string, args: string[], env?: any) => exec(cwd, process.execPath, [NPM, ...args], env);
export const git = (cwd: string, ...args: string[]) => succeed(exec(cwd, "git", args)).stdout.trim();
export const script = (cwd: string, name: string, ...args: string[]) =>
  npm(cwd, ["run", "--silent", name, "--", ...args], zigEnvironment());
export const packWith = (cwd: string, name: string, ...args: string[]) =>
  JSON.parse(
    succeed(script(cwd, name, "--json", ...args))
      .stdout.trim()
      .split("\n")
      .at(-1) as string,
  );

/** A git repository of the working tree as it is now, which borrows this one's dependencies. */
export function copyProject(name: string) {
  const folder = join(scratch, name);
  for (const path of git(ROOT, "ls-files", "--cached", "--others", "--exclude-standard").split("\n")) {
    if (existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(folder, path));
  }
  git(folder, "init", "--quiet");
  git(folder, "config", "user.name", "Test");
  git(folder, "config", "user.email", "test@example.invalid");
  git(folder, "add", "--all");
  git(folder, "commit", "--quiet", "--message", "Copy");
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  return folder;
}

export function emptyFolder(name: string) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  return folder;
}

export function install(name: string, spec: string, { flags = [], env = {} }: any = {}) {
  const folder = emptyFolder(name);
  // npm 12 runs no install script that the project has not allowed.
  const source = spec.startsWith("git+") ? spec : `file:${spec}`;
  writeFileSync(join(folder, "package.json"), JSON.stringify({ allowScripts: { [source]: true } }));
  const result = npm(folder, ["install", "--no-audit", "--no-fund", "--prefer-offline", ...flags, spec], env);
  const home = join(folder, "node_modules/nonzeros");
  return {
    ...result,
    folder,
    home,
    solve: (more?: any) => exec(folder, process.execPath, ["--input-type=module", "--eval", SOLVE_A_SYSTEM], more),
    command: (args: string[], more?: any) => exec(folder, process.execPath, [join(home, "dist/cli.js"), ...args], more),
  };
}

/** A PATH with Node and a shell on it, and nothing else. */
export function pathWithoutCompilers() {
  if (process.platform === "win32") return dirname(process.execPath);
  const folder = mkdtempSync(join(scratch, "bin-"));
  symlinkSync(process.execPath, join(folder, "node"));
  symlinkSync("/bin/sh", join(folder, "sh"));
  return folder;
}
