// Paths that stand for an open file, a pipe or a device are written through, and never replaced.
import { spawnSync } from "node:child_process";
import { closeSync, existsSync, lstatSync, openSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { encodeMatrix, eye, writeMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { ROOT, runScript, temporaryFolder, writeFile } from "../support/processes.js";

const A = eye(2);
const csvOf = (matrix: any) => String(Buffer.from(encodeMatrix(matrix, { format: "csv" })));
const CSV = csvOf(A);
const HAS_PROC = existsSync("/proc/thread-self/fd");

/** Runs a shell script in a folder with a.mtx and all.txt. In it, `convert PATH` writes the matrix as CSV. */
function runShell(script: string) {
  const folder = temporaryFolder();
  const all = writeFile(folder, "all.txt", "before\n");
  writeMatrix(join(folder, "a.mtx"), A);
  const convert = 'convert() { "$NODE" "$CLI" convert a.mtx "$1" --format csv; }';
  const env = { ...process.env, NODE: process.execPath, CLI: join(ROOT, "dist/cli.js") };
  const { status } = spawnSync("sh", ["-ec", `${convert}\n${script}`], { cwd: folder, env, timeout: 100_000 });
  return { folder, status, text: readFileSync(all, "utf8") };
}

describe.skipIf(process.platform === "win32")("a path that is no file of its own", () => {
  it.each([
    "{ convert /dev/stdout; echo after; } >> all.txt",
    "{ echo before; convert /dev/stdout; echo after; } > all.txt",
    "{ convert /dev/fd/3; echo after >&3; } 3>> all.txt",
    "ln -s /dev/stdout one; ln -s one two; { convert two; echo after; } >> all.txt",
    "ln -s /dev/fd folder; { convert folder/1; echo after; } >> all.txt",
    "{ convert /dev/stdout | cat; echo after; } >> all.txt",
    ...(HAS_PROC
      ? [
          "{ convert /proc/self/fd/1; echo after; } >> all.txt",
          "{ echo before; convert /proc/thread-self/fd/1; echo after; } > all.txt",
          "exec 7>> all.txt; convert /proc/$$/fd/7; echo after >&7",
        ]
      : []),
  ])("is appended to: %s", (script) => {
    expect(runShell(script)).toMatchObject({ status: 0, text: `before\n${CSV}after\n` });
  });

  it("is refused if it is open only for reading, or not at all", () => {
    expect(runShell("convert /dev/stdin < all.txt")).toMatchObject({ status: 1, text: "before\n" });
    expect(() => writeMatrix("/dev/fd/987654", A, { format: "csv" })).toThrow(/ENOENT|EBADF/);
  });

  it("still gets later output if standard output is named by its file", () => {
    expect(runShell("{ convert all.txt; echo after; } >> all.txt").text).toBe(`${CSV}after\n`);
  });

  it("stays a FIFO", () => {
    const { folder, text } = runShell("mkfifo fifo; cat fifo >> all.txt & convert fifo; wait");
    expect([text, lstatSync(join(folder, "fifo")).isFIFO()]).toEqual([`before\n${CSV}`, true]);
  });

  it("stays open, at the position after the matrix", () => {
    const file = join(temporaryFolder(), "all.txt");
    const descriptor = openSync(file, "w");
    writeSync(descriptor, "before\n");
    writeMatrix(`/dev/fd/${descriptor}`, A, { format: "csv" });
    writeSync(descriptor, "after\n");
    closeSync(descriptor);
    expect(readFileSync(file, "utf8")).toBe(`before\n${CSV}after\n`);
  });

  it.each(["nonzeros", "nonzeros/promises"])("can be a non-blocking socket that fills up, with %s", (entry) => {
    const { stdout, stderr } = runScript(`import { eye } from "nonzeros";
      import { writeMatrix } from "${entry}";
      console.log("before");
      await writeMatrix("/dev/stdout", eye(60000), { format: "csv" });
      console.log("after");`);
    expect([stderr, stdout === `before\n${csvOf(eye(60000))}after\n`]).toEqual(["", true]);
  });
});
