// What a regular file is stays the same when it is written: its links, owner, group and mode.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { encodeMatrix, eye, info, writeMatrix } from "nonzeros";
import { writeMatrix as writeInWorker } from "nonzeros/promises";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { writeOutput } from "../../lib/codegen/output-folder.js";
import { writeFile } from "../../lib/host/write-file.js";
import { range } from "../support/dense.js";
import { temporaryFolder } from "../support/processes.js";
import { pick, randomDigits, seeded } from "../support/random.js";

const A = eye(3);
const TEXT = String(Buffer.from(encodeMatrix(A)));
const IS_ROOT = process.getuid?.() === 0;
const NOBODY = 65534;

const textIn = (path: string) => fs.readFileSync(path, "utf8");
const write = (path: string, text = "new") => writeFile(path, [Buffer.from(text)]);
const withCode = (code: string) => expect.objectContaining({ code });
const systemError = (code: string) => Object.assign(new Error(code), { code });

function oldFile(text = "old") {
  const folder = temporaryFolder();
  const file = join(folder, "a.mtx");
  fs.writeFileSync(file, text);
  return { folder, file, other: join(folder, "b.mtx") };
}

function identityOf(path: string) {
  const { uid, gid, mode, nlink } = fs.statSync(path);
  return { uid, gid, mode, nlink };
}

function* failingMidway() {
  yield Buffer.from("the first half");
  throw new Error("midway");
}

/** Permissions do not bind root, so root takes another user's identity for the call. */
function unprivileged(run: () => void) {
  if (IS_ROOT) process.seteuid?.(NOBODY);
  try {
    run();
  } finally {
    if (IS_ROOT) process.seteuid?.(0);
  }
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe("a hard link", () => {
  it("shows the new content under both names", () => {
    const { folder, file, other } = oldFile();
    fs.linkSync(file, other);
    writeMatrix(file, A);
    expect([textIn(file), textIn(other), fs.readdirSync(folder)]).toEqual([TEXT, TEXT, ["a.mtx", "b.mtx"]]);
  });

  it("takes content of any length, shorter or longer than the old", () => {
    const random = seeded(1);
    const { file, other } = oldFile();
    fs.linkSync(file, other);
    for (const _ of range(40)) {
      const length = pick(random, [0, 1, 2 ** 20, 2 ** 21]) + random(3);
      const text = randomDigits(random, 101)
        .repeat(Math.ceil(length / 101))
        .slice(0, length);
      write(file, text);
      expect(textIn(other) === text).toBe(true);
    }
  });

  it("is whole after a failure midway", () => {
    const { folder, file, other } = oldFile();
    fs.linkSync(file, other);
    expect(() => writeFile(file, failingMidway())).toThrow("midway");
    expect([textIn(file), fs.readdirSync(folder)]).toEqual(["old", ["a.mtx", "b.mtx"]]);
  });

  it("is whole if the disk fills while it grows", () => {
    const { file, other } = oldFile();
    fs.linkSync(file, other);
    const { writeSync } = fs;
    const { ino } = fs.statSync(file);
    const room = 5;
    vi.spyOn(fs, "writeSync").mockImplementation(((fd: number, bytes: Buffer, at: number, n: number, to: number) => {
      if (fs.fstatSync(fd).ino !== ino) return writeSync(fd, bytes, at, n, to);
      if (to >= room) throw systemError("ENOSPC");
      return writeSync(fd, bytes, at, Math.min(n, room - to), to);
    }) as any);
    expect(() => write(file, "longer than the room")).toThrow(withCode("ENOSPC"));
    expect(textIn(other)).toBe("old");
  });
});

describe("a rename that fails", () => {
  it("is tried again on Windows", () => {
    const platform = Object.getOwnPropertyDescriptor(process, "platform") as PropertyDescriptor;
    const { other } = oldFile();
    const rename = vi.spyOn(fs, "renameSync");
    for (const code of ["EPERM", "EBUSY", "EACCES"]) {
      rename.mockImplementationOnce(() => {
        throw systemError(code);
      });
    }
    Object.defineProperty(process, "platform", { value: "win32" });
    try {
      write(other);
    } finally {
      Object.defineProperty(process, "platform", platform);
    }
    expect([textIn(other), rename.mock.calls.length]).toEqual(["new", 4]);
  });

  it("gives way to writing in place, as a mounted file needs", () => {
    const { folder, file } = oldFile();
    vi.spyOn(fs, "renameSync").mockImplementation(() => {
      throw systemError("EBUSY");
    });
    write(file);
    expect([textIn(file), fs.readdirSync(folder)]).toEqual(["new", ["a.mtx"]]);
  });
});

describe.skipIf(process.platform === "win32")("symbolic links", () => {
  it("that dangle get their target made, and only if the writing succeeds", () => {
    const { folder, other } = oldFile();
    fs.mkdirSync(join(folder, "sub"));
    fs.symlinkSync("sub/next", other);
    fs.symlinkSync("../made.mtx", join(folder, "sub/next"));
    expect(() => writeFile(other, failingMidway())).toThrow("midway");
    expect(fs.readdirSync(folder)).toEqual(["a.mtx", "b.mtx", "sub"]);

    writeMatrix(other, A);
    expect([fs.readlinkSync(other), textIn(join(folder, "made.mtx"))]).toEqual(["sub/next", TEXT]);
  });

  it.each([
    ["a.mtx", "ELOOP"],
    ["none/a.mtx", "ENOENT"],
  ])("to %s are refused with %s, and stay", (target, code) => {
    const link = join(temporaryFolder(), "a.mtx");
    fs.symlinkSync(target, link);
    expect(() => write(link)).toThrow(withCode(code));
    expect(fs.readlinkSync(link)).toBe(target);
  });

  it.each([writeMatrix, writeInWorker])("are followed before a .. that comes after them (%#)", async (writer) => {
    const { folder, file } = oldFile();
    fs.mkdirSync(join(folder, "far/deep"), { recursive: true });
    fs.writeFileSync(join(folder, "far/a.mtx"), "meant");
    fs.symlinkSync("far/deep", join(folder, "link"));
    await writer(`${folder}/link/../a.mtx`, A);
    expect([textIn(file), textIn(join(folder, "far/a.mtx"))]).toEqual(["old", TEXT]);
  });

  it("and modes are kept by the generator too", () => {
    const { folder, file, other } = oldFile();
    fs.chmodSync(file, 0o750);
    fs.symlinkSync("a.mtx", other);
    writeOutput(folder, "b.mtx", "new");
    expect([fs.readlinkSync(other), textIn(file), fs.statSync(file).mode & 0o777]).toEqual(["a.mtx", "new", 0o750]);
  });
});

describe.skipIf(process.platform === "win32")("owners and permissions", () => {
  it.each([0o600, 0o666, 0o755])("keep the mode %i, in one step that a reader never sees half done", (mode) => {
    const { file } = oldFile();
    fs.chmodSync(file, mode);
    const before = identityOf(file);
    const reader = fs.openSync(file, "r");
    onTestFinished(() => fs.closeSync(reader));
    write(file);
    expect([identityOf(file), textIn(file), fs.readFileSync(reader, "utf8")]).toEqual([before, "new", "old"]);
  });

  it("of a new file are those that fs.writeFile gives", () => {
    const { file, other } = oldFile();
    write(other);
    expect(identityOf(other)).toEqual(identityOf(file));
  });

  it("refuse a read-only file, and a folder", () => {
    const { folder, file } = oldFile();
    fs.chmodSync(folder, 0o777);
    fs.chmodSync(file, 0o444);
    expect(() => unprivileged(() => write(file))).toThrow(withCode("EACCES"));
    expect(() => write(folder)).toThrow(withCode("EISDIR"));
    expect(() => write(`${file}/`)).toThrow();
    expect(() => write(`${folder}/new/`)).toThrow();
    expect([textIn(file), fs.readdirSync(folder)]).toEqual(["old", ["a.mtx"]]);
  });

  it.each([0o777, 0o555])("let a file be written in a read-only folder, when TMPDIR has the mode %i", (mode) => {
    const { folder, file } = oldFile();
    const scratch = temporaryFolder();
    fs.chmodSync(file, 0o666);
    fs.chmodSync(folder, 0o555);
    fs.chmodSync(scratch, mode);
    vi.stubEnv("TMPDIR", scratch);
    try {
      expect(() => unprivileged(() => writeFile(file, failingMidway()))).toThrow("midway");
      expect(textIn(file)).toBe("old");
      unprivileged(() => write(file));
      expect([textIn(file), fs.readdirSync(scratch)]).toEqual(["new", []]);
    } finally {
      fs.chmodSync(folder, 0o700);
    }
  });

  it.runIf(IS_ROOT)("stay another user's when root writes, still by a rename", () => {
    const { file } = oldFile();
    fs.chownSync(file, NOBODY, 1234);
    fs.chmodSync(file, 0o2750);
    const before = identityOf(file);
    const { ino } = fs.statSync(file);
    write(file);
    expect([identityOf(file), textIn(file), fs.statSync(file).ino === ino]).toEqual([before, "new", false]);
  });

  it.runIf(IS_ROOT).each([
    ["another user's file", 1234, 0o777],
    ["another user's file in a sticky folder", 1234, 0o1777],
    ["a file of a group that the writer is not in", NOBODY, 0o777],
  ])("stay those of %s", (_name, owner, folderMode) => {
    const { folder, file } = oldFile();
    fs.chmodSync(folder, folderMode);
    fs.chownSync(file, owner, 4321);
    fs.chmodSync(file, 0o666);
    const before = identityOf(file);
    unprivileged(() => write(file));
    expect([identityOf(file), textIn(file), fs.readdirSync(folder)]).toEqual([before, "new", ["a.mtx"]]);
  });
});

describe.runIf(process.platform === "linux" && info().backend !== "wasm")("an access control list", () => {
  const listOf = (file: string) => spawnSync("getfacl", ["-n", file], { encoding: "utf8" }).stdout;

  it.for([
    ["is kept", (_folder: string, file: string) => ["-m", "user:1234:rw", file]],
    ["is not gained from the folder", (folder: string) => ["-d", "-m", "user:1234:rw", folder]],
  ] as const)("%s", ([_name, argumentsOf], { skip }) => {
    const { folder, file } = oldFile();
    skip(spawnSync("setfacl", argumentsOf(folder, file)).status !== 0, "no setfacl, or no lists on this file system");
    const before = listOf(file);
    writeMatrix(file, A);
    expect([listOf(file), textIn(file)]).toEqual([before, TEXT]);
  });
});
