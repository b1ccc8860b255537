// Real solves on two processes. petsc-builds.ts installs or names what they need.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { block, diags, eye, fromDense, laplacian, readVector, solve, vec, writeMatrix } from "nonzeros";
import { petsc, petscMatrixWriter } from "nonzeros/petsc";
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { poisson } from "../support/elliptic.js";
import { runNode, temporaryFolder } from "../support/processes.js";
import { BUILDS } from "./petsc-builds.js";

const definite = poisson([30, 30], [1, 1]);
const windy = poisson([30, 30], [1, 1], 0.05);
const b = new Float64Array(900).map((_, k) => 1 + Math.sin(k));
const residualOf = (A: any, x: any, rhs: any = b) =>
  Number(vec.norm(vec.sub(A.matvec(x), rhs))) / Number(vec.norm(rhs));

describe.each(Object.entries(BUILDS))("PETSc from %s", (name, find) => {
  const scratch = mkdtempSync(join(tmpdir(), "nonzeros-test-"));
  const directory = mkdtempSync(join(scratch, "a $HOME; 'é' "));
  const isComplex = name.includes("complex");
  let build: ReturnType<typeof find>;
  const cluster = (options = {}) => petsc({ processes: 2, launcher: build.launcher, directory, ...options });

  /** The process ids of the ranks, and of their launcher. */
  const running = (part = "") =>
    execFileSync("ps", ["-eo", "pid,args"], { encoding: "utf8" })
      .split("\n")
      .filter(
        (line) =>
          line.includes("-nonzeros_folder") &&
          line.trim().replace(/^\d+ /, "").startsWith(part) &&
          line.includes(scratch),
      )
      .map((line) => Number.parseInt(line, 10));

  beforeAll(() => {
    build = find();
    vi.stubEnv("PETSC_DIR", build.folder);
    vi.stubEnv("NONZEROS_CACHE_DIR", join(scratch, "cache"));
  }, 900_000);
  afterEach(() => expect([readdirSync(directory), running()]).toEqual([[], []]));
  afterAll(() => {
    vi.unstubAllEnvs();
    rmSync(scratch, { recursive: true });
  });

  it.each<any>([
    [definite, { method: "cg" }, "cg jacobi"],
    [definite, { method: "cg", preconditioner: "amg" }, isComplex ? "cg gamg" : "cg hypre"],
    [definite, { method: "cg", preconditioner: "ichol" }, "cg bjacobi"],
    [definite.sub(eye(900), { alpha: 0.3 }), { method: "minres" }, "minres jacobi"],
    [windy, {}, "gmres bjacobi"],
    [windy, { preconditioner: "none", restart: 10, rtol: 1e-11 }, "gmres none"],
    [windy, { method: "bicgstab", preconditioner: "amg" }, isComplex ? "bcgs gamg" : "bcgs hypre"],
    [windy, { method: "lu" }, "preonly lu mumps"],
    [
      definite.withSymmetry("symmetric"),
      { method: "cholesky" },
      isComplex ? "preonly lu mumps" : "preonly cholesky mumps",
    ],
    [windy, { options: ["-ksp_type", "tfqmr", "-pc_type", "asm"] }, "tfqmr asm"],
  ])("solves by %$: $2", async (A, options, ran) => {
    const { x, converged, residual, engine } = await cluster().solve(A, b, options);
    expect([converged, x.constructor, engine.processes, engine.unusedOptions]).toEqual([true, Float64Array, 2, []]);
    expect([engine.method, engine.preconditioner, engine.package ?? ""].join(" ").trim()).toBe(ran);
    expect(residualOf(A, x)).toBeLessThanOrEqual(options.rtol ?? 1e-8);
    expect(Math.abs(residual - residualOf(A, x))).toBeLessThan(1e-13);
  });

  it("judges by the true residual, whatever the scale of the rows and of b", async () => {
    const sizes = b.map((_, k) => 10 ** (k % 3));
    const A = definite.scaleRows(sizes).scaleCols(sizes);
    const { x, converged } = await cluster().solve(A, vec.scale(b, 1e200), { method: "minres" });
    expect([converged, residualOf(A, vec.scale(x, 1e-200)) < 1.001e-8]).toEqual([true, true]);

    const cut = await cluster().solve(windy, b, { maxIterations: 3 });
    expect(cut).toMatchObject({
      converged: false,
      reason: "max-iterations",
      iterations: 3,
      residual: expect.closeTo(residualOf(windy, cut.x), 12),
    });
    const rest = await cluster().solve(windy, b, { x0: cut.x, atol: 1.01 * cut.residual * vec.norm(b) });
    expect(rest).toMatchObject({ converged: true, iterations: 0, x: cut.x });
  });

  it("takes a zero b, one unknown, none, and zeros on the diagonal", async () => {
    expect(await cluster().solve(eye(3), [0, 0, 0], { method: "lu", x0: [1, 2, 3] })).toMatchObject({
      x: new Float64Array(3),
      residual: 0,
      converged: true,
    });
    expect((await cluster().solve(fromDense([[4]], { dtype: "int32" }), [2])).x[0]).toBeCloseTo(0.5, 14);
    expect((await cluster().solve(eye(0), [])).x.length).toBe(0);

    const half = eye(900).slice({ step: 30 });
    const saddle = block([
      [definite, half.T],
      [half, null],
    ]);
    const rhs = new Float64Array(930).fill(1);
    for (const method of ["gmres", "minres", "lu"] as const)
      expect(residualOf(saddle, (await cluster().solve(saddle, rhs, { method })).x, rhs)).toBeLessThan(1e-8);
  });

  it("solves a complex system, or says which build would", async () => {
    const A = definite
      .add(
        diags(
          [
            { re: 0, im: 0.3 },
            { re: 0, im: -0.3 },
          ],
          [-1, 1],
          { shape: [900, 900] },
        ),
      )
      .add(eye(900));
    for (const method of ["cg", "cholesky", "gmres"] as const) {
      const solving = cluster().solve(A, b, { method });
      if (isComplex) expect(residualOf(A, (await solving).x)).toBeLessThan(1e-8);
      else await expect(solving).rejects.toThrow("--with-scalar-type=complex");
    }
  });

  it("solves a matrix that was written in blocks, from a host file, into a file", async () => {
    const [A, rhs, out, hosts] = ["A.gz", "b", "x", "hosts"].map((file) => join(scratch, file));
    const writer = petscMatrixWriter(A, { shape: [900, 900] });
    for (let start = 0; start < 900; start += 70) writer.append(windy.slice({ start, stop: start + 70 }));
    writer.close();
    writeMatrix(rhs, b, { format: "petsc" });
    writeFileSync(hosts, build.hostFile[1]);

    const launcher = [...build.launcher, build.hostFile[0], hosts];
    const result = await cluster({ launcher }).solve(A, rhs, { out, options: ["-ksp_mispelt", "-log_view"] });
    expect([result.converged, result.engine.unusedOptions]).toEqual([true, ["-ksp_mispelt"]]);
    expect(result.engine.output).toContain("MatMult");
    expect(residualOf(windy, readVector(out))).toBeLessThan(1e-8);
    expect(readFileSync(out).length).toBe(8 + 8 * 900);
  });

  it("names a singular matrix, an unsymmetric one, and PETSc's own errors", async () => {
    const emptyRow = windy.scaleRows(b.map((_, k) => Number(k !== 500))).prune();
    const floating = laplacian(definite.map((value) => Math.abs(value) / 3).astype("float64"));
    for (const [A, method] of [
      [emptyRow, "lu"],
      [floating, "lu"],
      [floating, "cholesky"],
    ] as const)
      await expect(cluster().solve(A, b, { method })).rejects.toMatchObject({ code: "ERR_SINGULAR" });
    expect((await cluster().solve(floating, b, { method: "cg" })).converged).toBe(false);

    await expect(cluster().solve(windy, b, { method: "cholesky" })).rejects.toThrow("not symmetric");
    await expect(cluster().solve(windy, b, { options: ["-pc_type", "nonesuch"] })).rejects.toMatchObject({
      code: "ERR_ENGINE",
      message: expect.stringMatching(/PETSc failed.*nonesuch/s),
    });
  });

  it("is not misled by rows of very different sizes, and names a zero on the diagonal", async () => {
    const scaled = definite.scaleRows(b.map((_, k) => (k % 2 ? 1e18 : 1)));
    const { x } = await cluster().solve(scaled, b, { method: "lu" });
    expect(vec.norm(vec.sub(x, solve(scaled, b))) / vec.norm(x)).toBeLessThan(1e-12);

    const penalized = windy.withDiagonal(windy.diagonal().fill(1e20, 0, 1));
    await expect(cluster().solve(penalized, b, { method: "cholesky" })).rejects.toThrow("not symmetric");

    const hollow = definite.withDiagonal(definite.diagonal().fill(0, 700, 701));
    for (const preconditioner of ["amg", "ilu"] as const)
      await expect(cluster().solve(hollow, b, { preconditioner })).rejects.toMatchObject({
        code: "ERR_SINGULAR",
        row: 700,
      });
    expect((await cluster().solve(windy, b, { options: ["-ksp_rtol", "1e-3"] })).converged).toBe(true);
  });

  const endless = (options: object) =>
    cluster().solve(poisson([300, 300], [1, 1]), new Float64Array(90_000).fill(1), {
      ...{ preconditioner: "none", restart: 2, rtol: 0 },
      ...options,
    });

  it("follows the iterations, and ends every rank on an abort", async () => {
    const controller = new AbortController();
    const seen: any[] = [];
    function onProgress(progress: any) {
      seen.push(progress);
      if (seen.length === 6) controller.abort("enough");
    }

    await expect(endless({ signal: controller.signal, onProgress })).rejects.toMatchObject({
      name: "AbortError",
      cause: "enough",
    });
    expect(seen.map(({ phase }) => phase)).toEqual([
      "preparing",
      "reading",
      "factoring",
      ...Array(3).fill("iterating"),
    ]);
    expect([seen[3].done < seen[5].done, seen[3].residual > seen[5].residual]).toEqual([true, true]);
  });

  it.each([0, 1])("reports that rank %i was killed", async (rank) => {
    let isKilled = false;
    function onProgress({ phase }: any) {
      if (phase === "iterating" && !isKilled) isKilled = process.kill(running(directory)[rank], "SIGKILL");
    }
    await expect(endless({ onProgress })).rejects.toMatchObject({
      code: "ERR_ENGINE",
      message: expect.stringMatching(/a rank died.*(signal|Killed)/s),
    });
  });

  it("reports that the disk filled up under the solution", async () => {
    const onProgress = ({ phase }: any) => {
      if (phase === "preparing")
        execFileSync("ln", ["-s", "/dev/full", join(directory, readdirSync(directory)[0], "x")]);
    };
    await expect(cluster().solve(windy, b, { onProgress })).rejects.toMatchObject({
      code: "ERR_LIMIT",
      message: expect.stringContaining("no room"),
    });
  });

  it("runs the example", () => {
    const { status, stdout, stderr } = runNode([
      "--import",
      "tsx",
      "examples/petsc/main.ts",
      "21",
      "2",
      ...build.launcher,
    ]);
    expect(status, stderr).toBe(0);
    // The series for −∇²u = 1 in the unit cube gives 0.0562 at its centre.
    expect(Number(/peak is (.*)\./.exec(stdout)?.[1])).toBeCloseTo(0.0562, 3);
  });

  it("serves the command", () => {
    const [A, x] = ["A.mtx", "x.csv"].map((file) => join(temporaryFolder(), file));
    writeMatrix(A, windy);
    const flags = ["--processes", "2", "--launcher", build.launcher.join(" "), "--method", "lu", "--json", "--out", x];
    const { status, stdout, stderr } = runNode(["dist/cli.js", "solve", A, ...flags]);

    expect([status, JSON.parse(stdout || "{}").engine?.package], stderr).toEqual([0, "mumps"]);
    expect([...readVector(x)]).toEqual(Array(900).fill(expect.closeTo(1, 10)));
    expect(runNode(["dist/cli.js", "doctor"]).stdout).toMatch(/PETSc: 3\.\d+/);
  });
});

it("says so if the launcher belongs to another MPI", async () => {
  vi.stubEnv("PETSC_DIR", BUILDS.Debian().folder);
  vi.stubEnv("NONZEROS_CACHE_DIR", temporaryFolder());
  const cluster = petsc({ processes: 2, launcher: BUILDS["conda-forge"]().launcher });
  await expect(cluster.solve(windy, b)).rejects.toMatchObject({
    code: "ERR_BACKEND",
    message: expect.stringContaining("must belong to the MPI"),
  });
  vi.unstubAllEnvs();
});
