// All of a solve that needs no PETSc. test/peers has the real ones.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeMatrix, eye, fromDense, readMatrix, readVector, vec, writeMatrix } from "nonzeros";
import { petsc } from "nonzeros/petsc";
import { describe, expect, it, vi } from "vitest";
import { ROOT, runNode, writeFile } from "../support/processes.js";
import { expectError } from "../support/values.js";
import { mockPetsc } from "./mock-petsc.js";

const ROWS = [
  [4, 0, -1.5],
  [0, 0, 0],
  [2, 3, 0],
];
const A = fromDense(ROWS);
const b = Float64Array.of(1, -2, 0.25);

const refusal = (code: string, words: string) => ({ code, message: expect.stringContaining(words) });

/** A process that has ended may linger as a zombie. */
function areRunning(pids: number[]) {
  // ps hangs if it inherits a sanitizer's runtime.
  const env = { ...process.env, LD_PRELOAD: "" };
  const lines = execFileSync("ps", ["-A", "-o", "pid,stat"], { encoding: "utf8", env }).split("\n");
  return lines.some((line) => pids.includes(Number.parseInt(line, 10)) && !line.includes("Z"));
}

describe.skipIf(process.platform === "win32")("a cluster", () => {
  it.each([
    [[], 4, 8],
    [["USE_64BIT_INDICES"], 8, 8],
    [["USE_COMPLEX"], 4, 16],
    [["USE_COMPLEX", "USE_64BIT_INDICES"], 8, 16],
  ])("gives a PETSc with %j files of its own layout", async (defines, integerBytes, valueBytes) => {
    const { cluster, copy, directory, root } = mockPetsc(defines);
    const both = join(root, "both");
    writeFileSync(both, Buffer.concat([A, b].map((value) => encodeMatrix(value, { format: "petsc" }))));

    for (const [matrix, rhs] of [
      [A.astype("float32").toCOO(), [...b]],
      [both, both],
    ] as any[]) {
      expect(await cluster().solve(matrix, rhs)).toMatchObject({ x: b, converged: true, engine: { processes: 3 } });
      expect(readMatrix(join(copy, "A")).real().toArray()).toEqual(ROWS);
      expect(readFileSync(join(copy, "b")).length).toBe(2 * integerBytes + 3 * valueBytes);
    }

    // Its own files go back in, and the solution comes out in the usual layout.
    const [wide, out] = ["wide", "out"].map((name) => join(root, name));
    writeFileSync(wide, readFileSync(join(copy, "A")));
    await cluster().solve(valueBytes === 8 ? wide : A, b, { out });
    expect(readFileSync(out)).toEqual(Buffer.from(encodeMatrix(b, { format: "petsc" })));
    expect(readdirSync(directory)).toEqual([]);
  });

  it("narrows a file's integers, and keeps a complex solution", async () => {
    const first = mockPetsc(["USE_64BIT_INDICES"]);
    await first.cluster().solve(A, b);

    const { cluster, copy } = mockPetsc(["USE_COMPLEX"]);
    const rhs = vec.complex(b, [3, 4, 5]);
    expect([...(await cluster().solve(join(first.copy, "A"), rhs)).x]).toEqual([...rhs]);
    expect(readFileSync(join(copy, "A"))).toEqual(
      Buffer.from(encodeMatrix(A.astype("complex128"), { format: "petsc" })),
    );
  });

  it.each([
    [["HAVE_HYPRE"], { preconditioner: "amg" }, "-pc_type hypre"],
    [["HAVE_HYPRE", "USE_COMPLEX"], { preconditioner: "amg" }, "-pc_type gamg"],
    [[], { preconditioner: "amg" }, "-pc_type gamg"],
    [["HAVE_MUMPS", "HAVE_SUPERLU_DIST"], { method: "cholesky" }, "-pc_type cholesky -pc_factor_mat_solver_type mumps"],
    [["HAVE_SUPERLU_DIST"], { method: "cholesky" }, "-pc_type lu -pc_factor_mat_solver_type superlu_dist"],
    [[], { method: "lu" }, "-pc_type redundant"],
  ] as any[])("with %j takes %j as %s", async (defines, options, flags) => {
    const { cluster, recorded } = mockPetsc(defines);
    await cluster().solve(A, b, options);
    expect(recorded("args").join(" ")).toContain(flags);
  });

  it("passes paths and options as they are, and compiles its driver once for each build", async () => {
    const { cluster, recorded, directory, prefix } = mockPetsc();
    const options = ["-ksp_view", "ascii:`touch x` $HOME; 'a b'"];
    const compilations = () => readFileSync(join(prefix, "bin/mpicc.log"), "utf8").split("run").length - 1;
    for (const _ of [0, 1]) await cluster().solve(A, b, { options });

    const args = recorded("args");
    expect([args.slice(0, 2), args[2].startsWith(directory), args.slice(-2)]).toEqual([["-n", "3"], true, options]);
    expect(compilations()).toBe(1);

    writeFile(prefix, "include/petscconf.h", "#define PETSC_USE_REAL_DOUBLE 1\n#define PETSC_HAVE_HYPRE 1\n");
    await cluster().solve(A, b);
    expect(compilations()).toBe(2);
  });

  it("takes its inputs as they were at the call, and judges by the residual alone", async () => {
    const rhs = b.slice();
    const solving = mockPetsc().cluster("stall").solve(A, rhs);
    rhs.fill(9);
    expect(await solving).toMatchObject({ x: b, converged: false, reason: "stagnated", residual: 0.25 });
  });

  it.each([
    ["refuse", "ERR_BACKEND", "not enough slots"],
    ["die", "ERR_ENGINE", "rank 1 exited on signal 9"],
    ["truncate", "ERR_ENGINE", "did not reach this host whole"],
    ["singular", "ERR_SINGULAR", "DIVERGED_PC_FAILED"],
  ])("names the cause when the launcher is told to %s, and keeps the old solution", async (behaviour, code, words) => {
    const { cluster, directory, root } = mockPetsc();
    const out = writeFile(root, "out", "old");
    await expect(cluster(behaviour).solve(A, b, { method: "lu", out })).rejects.toMatchObject(refusal(code, words));
    expect([readdirSync(directory), readFileSync(out, "utf8")]).toEqual([[], "old"]);
  });

  it("ends even a rank that ignores signals, on an abort or when onProgress throws", async () => {
    const { cluster, directory, recorded } = mockPetsc();
    await expect(cluster().solve(A, b, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: "AbortError" });

    const seen: any[] = [];
    function onProgress(progress: any) {
      seen.push(progress);
      if (progress.phase === "iterating") throw new RangeError("mine");
    }
    await expect(cluster("hang").solve(A, b, { onProgress })).rejects.toThrow("mine");
    expect(seen.at(-1)).toEqual({ phase: "iterating", done: 7, total: 30, residual: 0.5 });
    expect(readdirSync(directory)).toEqual([]);
    await vi.waitFor(() => expect(areRunning(recorded("pids"))).toBe(false), 20_000);
  });

  it("leaves no rank and no file when Node itself is killed", async () => {
    const { settings, directory, recorded } = mockPetsc();
    const code = `import { eye } from "nonzeros"; import { petsc } from "nonzeros/petsc";
      const onProgress = ({ phase }) => phase === "iterating" && process.kill(process.pid, "SIGKILL");
      await petsc(${JSON.stringify(settings("hang"))}).solve(eye(2), [1, 1], { onProgress });`;
    const child = spawn(process.execPath, ["--input-type=module", "-e", code], { cwd: ROOT, stdio: "inherit" });

    expect(await once(child, "exit")).toEqual([null, "SIGKILL"]);
    await vi.waitFor(() => expect([readdirSync(directory), areRunning(recorded("pids"))]).toEqual([[], false]), 30_000);
  });

  it("says what is missing, or which build the system needs", async () => {
    const { cluster, settings, root, prefix } = mockPetsc();
    await expect(petsc({ launcher: ["no-such-launcher"] }).solve(A, b)).rejects.toMatchObject(
      refusal("ERR_BACKEND", "no-such-launcher"),
    );
    await expect(petsc({ ...settings(), directory: join(root, "none") }).solve(A, b)).rejects.toThrow(
      "a folder that exists",
    );
    await expect(cluster().solve(A.astype("complex64"), b)).rejects.toThrow("--with-scalar-type=complex");

    writeFile(prefix, "bin/mpicc", "#!/bin/sh\necho no petscksp.h >&2; exit 1");
    await expect(cluster().solve(A, b)).rejects.toMatchObject(refusal("ERR_COMPILE", "no petscksp.h"));
    await expect(mockPetsc(["USE_REAL_SINGLE"]).cluster().solve(A, b)).rejects.toThrow("--with-precision=double");
    await expect(mockPetsc([], "3.9.4").cluster().solve(A, b)).rejects.toThrow("3.17 or later");

    vi.stubEnv("PETSC_DIR", root);
    await expect(cluster().solve(A, b)).rejects.toMatchObject(refusal("ERR_BACKEND", "PETSC_DIR is set"));
    for (const name of ["PETSC_DIR", "CONDA_PREFIX", "PATH"]) vi.stubEnv(name, "");
    await expect(cluster().solve(A, b)).rejects.toMatchObject(refusal("ERR_BACKEND", "PETSc was not found"));
    expect(JSON.parse(runNode(["dist/cli.js", "doctor", "--json"]).stdout).petsc.found).toBe(false);
  });

  it.skipIf(process.platform !== "linux")("names a full disk", async () => {
    const { cluster, root } = mockPetsc();
    symlinkSync("/dev/full", join(root, "full"));
    await expect(cluster().solve(A, b, { out: join(root, "full") })).rejects.toMatchObject(
      refusal("ERR_LIMIT", "no room"),
    );
  });

  it("refuses a damaged file before PETSc sees it", async () => {
    const { cluster, root, copy } = mockPetsc();
    const path = join(root, "A");
    const [lengths, columns, values] = [16, 28, 44];
    for (const [at, word, words] of [
      [lengths, 3, "out of order"],
      [lengths, -1, "row 0 has the length -1"],
      [lengths + 8, 1, "do not have the 4 entries"],
      [lengths + 8, 3, "do not have the 4 entries"],
      [columns + 4, 3, "row 0 has column 3, which is outside"],
      [columns + 8, -1, "row 2 has column -1"],
      [values + 8, -1, "value 1 is NaN"],
      [12, 5, "cut off"],
      [0, 7, "must be a PETSc binary file"],
    ] as const) {
      const bytes = Buffer.from(encodeMatrix(A, { format: "petsc" }));
      bytes.writeInt32BE(word, at);
      writeFileSync(path, bytes);
      await expect(cluster().solve(path, b)).rejects.toThrow(words);
    }

    writeMatrix(path, A, { format: "petsc" });
    await expect(cluster().solve(path, path)).rejects.toThrow("b must be a vector");
    expect(readdirSync(copy)).toEqual([]);
  });

  it.each<any>([
    [A.slice([0, 1]), b, {}, "must be square"],
    [A, [1, 2], {}, "b has 2"],
    [A, [1, Number.NaN, 3], {}, "b[1] is NaN"],
    [A.scale(Infinity), b, {}, "A(0, 0) is Infinity"],
    [A.lazy(), b, {}, "toCSR()"],
    [A, b, { x0: [1] }, "x0 has 1"],
    [A, b, { method: "qr" }, "method"],
    [A, b, { preconditioner: eye(3) }, "preconditioner"],
    [A, b, { method: "lu", preconditioner: "amg" }, "for iterative methods"],
    [A, b, { options: ["-ksp_type cg"] }, "one flag or one value"],
    [A, b, { options: "-ksp_monitor" }, "an array of strings"],
    [A, b, { rtol: 1 }, "below 1"],
    [A, b, { tol: 1 }, 'unknown option "tol"'],
    [A, b, { signal: {} }, "an AbortSignal"],
    [A, b, { out: ROOT }, "not of a folder"],
  ])("refuses bad argument %$", async (matrix, rhs, options, words) => {
    const { cluster, directory } = mockPetsc();
    await expect(cluster().solve(matrix, rhs, options)).rejects.toThrow(words);
    expect(readdirSync(directory)).toEqual([]);
  });

  it("refuses bad settings", () => {
    for (const settings of [
      { processes: 0 },
      { launcher: "mpiexec" },
      { launcher: [] },
      { launcher: ["a\0"] },
      { hosts: 1 },
    ])
      expectError(() => petsc(settings as any), "ERR_ARGUMENT", Object.keys(settings)[0]);
  });

  it("serves the command", () => {
    const { settings, root, recorded } = mockPetsc(["HAVE_HYPRE"]);
    const [matrix, rhs] = ["A.petsc", "b.petsc"].map((name) => join(root, name));
    writeMatrix(matrix, A);
    writeMatrix(rhs, b);
    const solve = (behaviour: string, ...args: string[]) =>
      runNode(["dist/cli.js", "solve", matrix, ...args, "--launcher", settings(behaviour).launcher.join(" ")]);

    const streamed = solve(
      "solve",
      rhs,
      "--processes",
      "2",
      "--preconditioner",
      "amg",
      "--petsc-options",
      "-a 1",
      "--out",
      join(root, "x.petsc"),
    );
    expect([streamed.stdout, readVector(join(root, "x.petsc"))]).toEqual([
      expect.stringContaining("PETSc 3.20.1 on 2"),
      b,
    ]);
    expect(recorded("args").join(" ")).toMatch(/-ksp_type gmres .*-pc_type hypre .* -a 1$/);

    expect(solve("solve", "--processes", "2", "--out", join(root, "x.csv")).status).toBe(0);
    expect([...readVector(join(root, "x.csv"))]).toEqual([2.5, 0, 5]);
    expect(solve("stall", "--processes", "2")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("did not converge"),
    });
    expect([solve("solve").status, solve("solve", "--processes", "2", "--method", "qr").status]).toEqual([2, 2]);
    expect(runNode(["dist/cli.js", "doctor"]).stdout).toContain("PETSc: 3.20.1 (real, 32-bit indices, hypre)");
  });
});
