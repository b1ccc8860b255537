import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readMatrix, readVector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { ROOT, runNode, temporaryFolder } from "../support/processes.js";
import { fileOf } from "../support/text.js";

const CLI = join(ROOT, "dist/cli.js");
const FILES = {
  "a.mtx": "MM coordinate real symmetric / % A \x1b[31mnote / 3 3 4 / 1 1 4 / 2 1 1 / 2 2 3 / 3 3 2",
  "b.csv": "load / 6 / 7 / 6",
  "edges.txt": "1 2 / 2 1 / 9 9",
  "grid.csv": ",0,1,2 / 0,4,1,0 / 1,1,4,1 / 2,0,1,4",
  "wide.csv": "1,2,3,4,5",
  "ratings.csv": "userId,movieId,rating,timestamp / 1,31,2.5,1260759144",
  "flights.csv": "origin,destination,count / ABE,ATL,853 / ATL,New York,2",
  "people.csv": "person,knows / ann,bob / bob,cy",
  "typo.csv": "1,2,5 / x,1,6 / 2,2,7",
  "triangle.txt": "3 3 / 2 3 / 1 3 / 1 2",
  "roads.gr": "p sp 3 1 / a 1 2 5",
  "train.txt": "1,2 3:4 / -1 1:5",
  "bad.mtx": "MM coordinate real symmetric / 2 2 2 / 2 1 3 / 1 2 4",
  "huge.mtx": "MM coordinate real general / 2000000000 1 0",
};

function folderWithFiles() {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), fileOf(text));
  const run = (command: string, env = {}) => runNode([CLI, ...command.split(" ")], env, folder);
  return {
    run,
    json: (command: string) => JSON.parse(run(`${command} --json`).stdout),
    path: (name: string) => join(folder, name),
  };
}

describe("the nonzeros command", () => {
  it("describes a file, with no control sequences from it", () => {
    const { run, json } = folderWithFiles();
    expect(json("info a.mtx")).toMatchObject({
      format: "mtx",
      shape: [3, 3],
      entries: 4,
      nnz: 5,
      field: "real",
      symmetry: "symmetric",
      isSymmetric: true,
      rowLengths: { least: 1, most: 2 },
      bandwidth: { lower: 1, upper: 1 },
    });
    expect(json("info edges.txt --index-base 1 --shape 10x9 --dtype int32")).toMatchObject({
      shape: [10, 9],
      emptyRows: 7,
      dtype: "int32",
    });
    const { stdout, stderr } = run("info a.mtx");
    expect([stdout.includes("5 (4 in the file)"), stdout.includes("note"), stdout.includes("\x1b"), stderr]).toEqual([
      true,
      true,
      false,
      "",
    ]);
  });

  it("names and converts graphs, data sets and MATLAB files", () => {
    const { run, json, path } = folderWithFiles();
    expect(run("info roads.gr").stdout).toContain("DIMACS, coordinate, real, general");
    expect(json("info triangle.txt --input-format metis")).toMatchObject({ format: "metis", nnz: 6 });

    run("convert train.txt train.mat --labels classes.txt");
    expect(json("info train.mat --member A")).toMatchObject({ format: "mat", shape: [2, 3], nnz: 2 });
    expect(readFileSync(path("classes.txt"), "utf8")).toBe("1,2\n-1\n");

    const { stderr } = run("convert flights.csv flights.mtx --labels airports.txt");
    expect(stderr).toContain("as edges (row=origin, col=destination, value=count), with labels numbered");
    expect(readMatrix(path("flights.mtx")).get(1, 2)).toBe(2);
    expect(readFileSync(path("airports.txt"), "utf8")).toBe("ABE\nATL\nNew York\n");
    expect(run("info typo.csv").stderr).toMatch(/typo.csv:2: .*--input-format edges/);
  });

  it("converts, keeping the symmetry and the comments, and a vector as one", () => {
    const { run, json, path } = folderWithFiles();
    expect(json("convert a.mtx a.rb.gz")).toMatchObject({ format: "rb.gz", shape: [3, 3] });
    run("convert a.rb.gz again.mtx");
    expect(readFileSync(path("again.mtx"), "utf8")).toMatch(/real symmetric\n% A .*note\n3 3 4\n/);
    expect(readMatrix(path("again.mtx")).toArray()).toEqual([
      [4, 1, 0],
      [1, 3, 0],
      [0, 0, 2],
    ]);
    run("convert b.csv b.bin --dense --format petsc");
    expect(readFileSync(path("b.bin")).readInt32BE(0)).toBe(1211214);
  });

  it.each(["info grid.csv", "spy grid.csv", "convert grid.csv out.mtx", "solve grid.csv --method lsqr"])(
    "says on standard error how %s read the table",
    (command) => {
      const { run } = folderWithFiles();
      const { stdout, stderr } = run(`${command} --json`);
      expect(JSON.parse(stdout).shape).toEqual([5, 5]);
      expect(stderr).toMatch(/^Read grid.csv as entries .* from 0.*: 5 × 5; .*--layout array\.\n$/);
    },
  );

  it("takes --layout and --columns, and says what came of them", () => {
    const { run, json } = folderWithFiles();
    expect(run("solve grid.csv b.csv --layout array").stderr).toBe(
      "Read grid.csv as a grid of values, skipping row labels: 3 × 3. Read b.csv as a grid of values: 3 × 1.\n",
    );
    expect(run("info ratings.csv --columns row=userId,col=1,value=rating").stderr).toContain(
      "entries (row=userId, col=movieId, value=rating) counted from 0: 2 × 32",
    );
    expect(json("info ratings.csv --columns value=null")).toMatchObject({ field: "pattern", shape: [2, 32] });
    expect(run("info a.mtx --index-base 0").stderr).toBe("--index-base does not apply to a.mtx.\n");
  });

  it("takes --header and --no-header for an edge list", () => {
    const { run, json } = folderWithFiles();
    expect(json("info people.csv --header").shape).toEqual([3, 3]);
    expect(json("info people.csv --no-header").shape).toEqual([5, 5]);
    expect(run("info a.mtx --header").stderr).toBe("--header does not apply to a.mtx.\n");
  });

  it("draws the pattern in braille, or as an SVG whose title stays text", () => {
    const { run, path } = folderWithFiles();
    expect(run("spy a.mtx").stdout).toBe("┌──┐\n│⠛⠄│\n└──┘\na.mtx: 3 × 3, 5 entries\n");
    run("spy a.mtx --out a.svg --title <script>");
    expect(readFileSync(path("a.svg"), "utf8")).toMatch(/^<svg.*<title>&#60;script&#62;<\/title>/s);
  });

  it("damps a least-squares solve", () => {
    const { run, path } = folderWithFiles();
    run("solve a.mtx b.csv --method lsmr --damp 2 --out x.csv");
    // The last unknown stands alone, so it is 2·6 / (2² + damp²).
    expect(readVector(path("x.csv")).at(2)).toBeCloseTo(1.5, 6);
    expect(run("solve a.mtx --damp 2")).toMatchObject({ status: 2, stderr: expect.stringContaining("lsqr or lsmr") });
  });

  it("solves for a given right-hand side, or for A·1", () => {
    const { json, path } = folderWithFiles();
    for (const [rhs, expected] of [
      [" b.csv", [1, 2, 3]],
      ["", [1, 1, 1]],
    ] as const) {
      const { method, residual, seconds } = json(`solve a.mtx${rhs} --method cg --out x.npz`);
      expect([method, residual < 1e-8, typeof seconds]).toEqual(["cg", true, "number"]);
      expect([...readVector(path("x.npz"))]).toEqual(expected.map((value) => expect.closeTo(value, 7)));
    }
  });

  it("picks a method by the matrix, and takes several right-hand sides", () => {
    const { json, path } = folderWithFiles();
    writeFileSync(path("tall.csv"), fileOf("0,0,1 / 1,0,1"));
    writeFileSync(path("two.csv"), fileOf("1,4 / 3,4"));
    expect(json("solve a.mtx --ordering natural").method).toBe("cholesky");
    expect(json("solve tall.csv two.csv --out x.mtx")).toMatchObject({
      method: "qr",
      residual: expect.closeTo(Math.sqrt(2 / 42), 12),
    });
    expect(readMatrix(path("x.mtx")).toArray()).toEqual([[expect.closeTo(2, 12), expect.closeTo(4, 12)]]);
    for (const method of ["ldl", "lu", "qr", "minres", "gmres", "bicgstab", "lsqr", "lsmr"])
      expect(json(`solve a.mtx --method ${method}`)).toMatchObject({ method, residual: expect.closeTo(0, 7) });
  });

  it.each([
    ["solve edges.txt", 1, "singular: row 0 has only zeros"],
    ["solve edges.txt", 1, /singular: .*--index-base 1/],
    ["solve edges.txt b.csv", 1, /b has 3 entries.*--index-base 1/],
    ["info wide.csv", 1, /--layout array\n/],
    ["info ratings.csv", 1, "choose them with --columns"],
    ["info a.mtx --columns row=0", 1, "--columns chooses nothing"],
    ["info ratings.csv --columns rows=0", 2, "It must be like row=userId"],
    ["info grid.csv --layout array --index-base 1", 2, "not for --layout array"],
    ["solve a.mtx --rtol 1e-3", 2, "need an iterative --method"],
    ["solve a.mtx --method cg --restart 3", 2, "--restart is for gmres"],
    ["info none.mtx", 1, "ENOENT"],
    ["info bad.mtx", 1, /bad.mtx:4: .*--symmetry general reads/],
    ["info huge.mtx", 1, "raise it with --max-dimension"],
    ["convert bad.mtx out.csv", 1, "not symmetric"],
    ["solve a.mtx b.csv --method cg --max-iterations 1 --out out.csv", 1, "did not converge"],
    ["solve edges.txt b.csv", 1, "b has 3 entries, but the matrix is 10 × 10"],
    ["info", 2, "missing required argument"],
    ["convert a.mtx out.xyz", 2, "must end in one of .mtx"],
    ["spy a.mtx --out out.csv", 2, "must end in .svg"],
    ["solve a.mtx --method magic", 2, "Allowed choices"],
    ["info a.mtx --shape 3", 2, "like 100x80"],
    ["frobnicate", 2, "unknown command"],
  ])("%s exits with %i, in a line or two", (command, expected, message) => {
    const { run, path } = folderWithFiles();
    const { status, stderr } = run(command);
    expect(stderr).toMatch(message);
    expect([status, stderr.trimEnd().split("\n").length <= 2, existsSync(path("out.csv"))]).toEqual([
      expected,
      true,
      false,
    ]);
  });

  it("never blames a preconditioner that was not asked for", () => {
    const { run, json, path } = folderWithFiles();
    writeFileSync(path("swap.mtx"), fileOf("MM coordinate real symmetric / 2 2 1 / 2 1 1"));
    writeFileSync(path("gap.mtx"), fileOf("MM coordinate real general / 2 2 1 / 1 2 1"));
    expect(json("solve swap.mtx --method cg").residual).toBe(0);
    expect(run("solve swap.mtx --method cg --preconditioner jacobi").stderr).toMatch("jacobi");
    for (const method of ["gmres", "bicgstab"])
      expect(run(`solve gap.mtx --method ${method}`).stderr).not.toMatch(/ilu|precondition/);
  });

  it("has help for each command, and a stack trace on request", () => {
    const { run } = folderWithFiles();
    for (const name of ["info", "solve", "convert", "spy"])
      expect(run(`${name} --help`)).toMatchObject({ status: 0, stdout: expect.stringContaining("--json") });
    expect(run("info bad.mtx", { NONZEROS_DEBUG: "1" }).stderr).toContain("    at ");
  });

  it.skipIf(process.platform === "win32")("draws a bar on a terminal while the work lasts, and then clears it", () => {
    const { path } = folderWithFiles();
    writeFileSync(path("terminal.mjs"), "process.stderr.isTTY = true;");
    // The input comes only once the bar has been drawn.
    const script = `(for _ in $(seq 500); do grep -q Reading log && break; sleep 0.1; done; cat a.mtx) | "$0" --import ./terminal.mjs "$1" info /dev/stdin --json 2>log`;
    writeFileSync(path("log"), "");
    const { stdout } = spawnSync("sh", ["-c", script, process.execPath, CLI], {
      cwd: path("."),
      env: { ...process.env, TERM: "xterm" },
      timeout: 60_000,
    });
    const log = readFileSync(path("log"), "utf8");
    expect(JSON.parse(String(stdout)).nnz).toBe(5);
    expect(log).toMatch(/Reading stdin ░+ 0%/);
    expect(log.endsWith("\x1b[2K")).toBe(true);
  });
});
