import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export function runNode(args: string[], env: Record<string, string> = {}, cwd = ROOT) {
  return spawnSync(process.execPath, args, {
    cwd,
    env: { ...process.env, ...env },
    encoding: "utf8",
    timeout: 100_000,
  });
}

/** Runs a module that can import "nonzeros", in a process of its own. */
export const runScript = (code: string, env?: Record<string, string>, cwd?: string) =>
  runNode(["--input-type=module", "-e", code], env, cwd);

export function expectOutput(code: string, output: string, env?: Record<string, string>) {
  expect(runScript(code, { FORCE_COLOR: "0", ...env })).toMatchObject({ status: 0, stdout: output, stderr: "" });
}

/** Windows cannot delete a library that is loaded, and a custom kernel's stays loaded until the process ends. */
export function removeFolder(folder: string) {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch (error) {
    if (process.platform !== "win32") throw error;
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
    if (!names.some((name) => name.endsWith(".dll"))) throw error;
  }
}

/** It is removed when the test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "nonzeros-test-"));
  onTestFinished(() => removeFolder(folder));
  return folder;
}

export function writeFile(folder: string, path: string, text: string) {
  mkdirSync(dirname(join(folder, path)), { recursive: true, mode: 0o755 });
  writeFileSync(join(folder, path), text);
  return join(folder, path);
}
