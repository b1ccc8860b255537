// The other suites hold the synchronous API to independent answers. This one holds the promises to it, and to residuals.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as sync from "nonzeros";
import * as promises from "nonzeros/promises";
import { expect, it } from "vitest";
import { chain } from "../support/grids.js";
import { temporaryFolder } from "../support/processes.js";
import { fileOf } from "../support/text.js";
import { detach, FLOATING_DTYPES } from "../support/values.js";

const { diags, Float128, fromDense, NonzerosError, vector } = sync;
const N = 30;
const ramp = Array.from({ length: N }, (_, k) => k + 1);

/** Everything that can be seen of a result, as plain data. */
function seen(value: any): any {
  if (sync.isSparse(value) || value instanceof sync.DenseMatrix)
    return [value.constructor, value.dtype, value.shape, seen(value.toArray())];
  if (value instanceof Float128 || typeof value !== "object") return String(value);
  if (Symbol.iterator in value) return [value.constructor, ...Array.from(value, seen)];
  return Object.entries(value).map(([key, each]) => [key, seen(each)]);
}

async function expectSame(name: string, ...args: any[]) {
  expect(seen(await (promises as any)[name](...args))).toEqual(seen((sync as any)[name](...args)));
}

function expectSolution(A: any, x: any) {
  for (const [k, value] of [...A.matvec(x)].entries()) expect(Number(value.re ?? value)).toBeCloseTo(ramp[k], 3);
}

it.each(FLOATING_DTYPES)("solves and factors in %s", async (dtype) => {
  const A = chain(N, 4).astype(dtype);
  const b = vector(dtype, ramp);
  expectSolution(A, await promises.solve(A, b));
  await expectSame("solve", A, fromDense(ramp.map((k) => [k, -k])).toDense());
  for (const name of ["cholesky", "ldl", "lu", "qr"] as const) {
    const [factor, expected]: any[] = [await (promises as any)[name](A), (sync as any)[name](A)];
    const facts = (f: any) => [f.constructor, f.nnz, f.rank, f.inertia, f.rcond(), f.logDet(), seen(f.factors())];
    expect(facts(factor)).toEqual(facts(expected));
    expectSolution(A, factor.solve(b));
    expectSolution(A.scale(2), factor.refactor(A.scale(2)).solve(b));
    expect((await promises.gmres(A, b, { preconditioner: factor })).iterations).toBe(1);
  }
});

it("takes every kind of matrix, expression, preconditioner and vector", async () => {
  const A = chain(N, 4);
  const B = A.add(diags([0.5], [2], { shape: [N, N] }));
  const order = ramp.map((k) => N - k);
  const lower = sync.ll({ shape: [N, N], symmetry: "symmetric" });
  for (let k = 0; k < N; k++) lower.set(k, k >> 1, k + 1);
  for (const M of [B.toCSC(), B.toCOO(), B.toLL(), B.T, B.toLL().H, B.view(order, order), lower, B.astype("int64")]) {
    expect(seen(await promises.matmul(M, B.T))).toEqual(seen(M.matmul(B.T)));
    expect(seen(await promises.matmul(M, B.toDense()))).toEqual(seen(M.matmul(B.toDense())));
  }
  expect((await promises.matmul(A.lazy().add(B), B.lazy())).toArray()).toEqual(A.add(B).matmul(B).toArray());
  for (const name of ["cg", "minres", "gmres", "lgmres", "bicgstab", "tfqmr", "lsqr", "lsmr"])
    for (const preconditioner of [undefined, sync.jacobi(A), sync.ichol(A), sync.ilu(A).T])
      await expectSame(name, A.lazy().scale(Float128.from("0.1")).add(A.T), Int16Array.from(ramp), { preconditioner });
  await expectSame(
    "solve",
    B,
    ramp.map((k) => ({ re: Float128.from(k).div(3), im: 1 })),
  );
  await expectSame("eigsh", A, { k: 3, sigma: 0, M: A.matmul(A) });
  const deepest = Array.from({ length: 250 }).reduce((op: any) => op.scale(0.5).add(A), A.lazy());
  await expectSame("cg", deepest, ramp);
  const I = sync.eye(N);
  await expectSame(
    "cg",
    Array.from({ length: 250 }).reduce((op: any) => op.matmul(I).add(I), A.lazy()),
    ramp,
  );
  await expectSame("svds", B.lazy(), { k: 2 });
  const wide = B.slice({ stop: 5 }, {});
  expect((await promises.qr(wide)).solve(ramp.slice(0, 5))).toEqual(sync.qr(wide).solve(ramp.slice(0, 5)));
});

it("makes and takes multigrid, and finds spectra and exponentials", async () => {
  const A = chain(2000, 2);
  const b = new Float64Array(2000).fill(1);
  const M = await promises.amg(A);
  expect([M instanceof sync.Multigrid, M.levels, M.matvec(b)]).toEqual([
    true,
    sync.amg(A).levels,
    sync.amg(A).matvec(b),
  ]);
  for (const preconditioner of [M, M.scale(2), "amg"]) await expectSame("cg", A, b, { preconditioner });
  await expectSame("eigsh", A, { k: 2, which: "smallest", preconditioner: M });
  await expectSame("eigs", chain(N, 4).tril(), { k: 1, sigma: { re: 0, im: 1 }, maxIterations: 60 });
  await expectSame("expmMultiply", A, b, { t: [1, { re: 0, im: 2 }] });
  await expect(
    promises.expmMultiply(A, b, { t: { re: 0, im: 1e6 }, signal: AbortSignal.timeout(50) }),
  ).rejects.toMatchObject({ name: "AbortError" });
});

it("works on the arguments as they were, and leaves them whole, however many calls wait", async () => {
  const n = 20_000;
  const [A, b] = [chain(n, 4), new Float64Array(n)];
  const calls = Array.from({ length: 20 }, (_, k) => promises.solve(A, b.fill(k)));
  A.data.fill(0);
  // Far from the ends, (4 − 1 − 1)·x = k.
  for (const [k, x] of (await Promise.all(calls)).entries()) expect(x[n / 2]).toBeCloseTo(k / 2, 12);
  expect([A.data.length, b.length]).toEqual([3 * n - 2, n]);
});

it("goes by an array's real length, whatever it claims", async () => {
  const short = Object.defineProperty(new Float64Array(N - 1).fill(1), "length", { value: N });
  await expect(promises.solve(chain(N, 4), short)).rejects.toMatchObject({ code: "ERR_SHAPE" });
});

it("reads and writes files and bytes", async () => {
  const folder = temporaryFolder();
  const [A, file] = [chain(N, 4).astype("complex256"), join(folder, "a b.mtx.gz")];
  await promises.writeMatrix(pathToFileURL(file), A);
  for (const source of [file, readFileSync(file), new Uint8Array(readFileSync(file)).buffer])
    expect(seen(await promises.readMatrix(source, { dtype: "complex256" }))).toEqual(seen(A));
  await expect(promises.readMatrix(join(folder, "absent.mtx"))).rejects.toMatchObject({ code: "ENOENT" });
  writeFileSync(file, "%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 x\n");
  await expect(promises.readMatrix(file)).rejects.toMatchObject({ code: "ERR_FORMAT", file, line: 3 });
  expect(readdirSync(folder)).toEqual(["a b.mtx.gz"]);
});

it("reads graphs and data sets with their labels", async () => {
  const graph = await promises.readGraph(Buffer.from("a b 3\n"), { directed: false });
  expect([graph.matrix.get(1, 0), graph.labels, graph.directed]).toEqual([3, ["a", "b"], false]);
  const data = await promises.readLibsvm(Buffer.from("1,2 2:3\n"));
  expect([data.matrix.toArray(), data.labels]).toEqual([[[0, 3]], [[1, 2]]]);
});

it("reads a table by the options columns and layout", async () => {
  const ratings = fileOf("userId,movieId,rating,timestamp / 1,2,2.5,1260759144");
  const columns = { row: "userId", col: "movieId", value: "rating" };
  expect((await promises.readMatrix(ratings, { columns })).toArray()).toEqual([
    [0, 0, 0],
    [0, 0, 2.5],
  ]);

  const grid = fileOf(",0,1,2 / 0,4,1,0 / 1,1,4,1 / 2,0,1,4");
  expect((await promises.readMatrix(grid, { layout: "array" })).toArray()).toEqual([
    [4, 1, 0],
    [1, 4, 1],
    [0, 1, 4],
  ]);
});

it("rejects bad input with the library's own errors, and never throws", async () => {
  const A = chain(N, 4);
  const gone = new Float64Array(N);
  detach(gone);
  const cyclic: any[] = [];
  cyclic.push(cyclic);
  const nested = (levels: number) => Array.from({ length: levels }).reduce((inner) => [inner], 1);
  const { cg, solve, cholesky }: any = promises;
  const cases = [
    [
      cholesky(
        fromDense([
          [1, 0],
          [0, -1],
        ]),
      ),
      { code: "ERR_NOT_POSITIVE_DEFINITE", row: 1 },
    ],
    [solve(A, [1]), { code: "ERR_SHAPE" }],
    [solve(A, gone), { code: "ERR_TYPE" }],
    [solve(sync.eye(1), cyclic), { code: "ERR_TYPE" }],
    [solve(A, nested(1000)), { code: "ERR_SHAPE" }],
    [solve(A, nested(10_000)), { code: "ERR_LIMIT" }],
    [solve(new Map([[1, { format: "csr" }]]), ramp), { code: "ERR_TYPE" }],
    [solve(A, ramp, { typo: 1 }), { code: "ERR_ARGUMENT" }],
    [solve(A, ramp, { signal: true }), { code: "ERR_ARGUMENT" }],
    [solve(A, ramp, "lu"), { code: "ERR_ARGUMENT" }],
    [cg(A, ramp, { onIteration() {} }), { code: "ERR_ARGUMENT" }],
    [cg(A.lazy().add(sync.operator({ shape: [N, N], matvec: (x: any) => x })), ramp), { code: "ERR_ARGUMENT" }],
  ];
  const errors = await Promise.all(cases.map(([call]) => call.catch((error: any) => error)));
  expect(errors).toMatchObject(cases.map(([, expected]) => expected));
  expect(errors.filter((error) => !(error instanceof NonzerosError))).toEqual([]);
});

it("updates a factorization that came from a worker, and sends one that was updated", async () => {
  const A = sync.block([
    [chain(N / 2, 4), sync.eye(N / 2)],
    [null, chain(N / 2, 5)],
  ]);
  const factor = await promises.lu(A, { minRcond: 1e-9 });
  expect(factor.stats).toEqual(sync.lu(A).stats);

  const other = A.scaleRows(ramp);
  expectSolution(other, factor.update(other).solve(ramp, { refine: false }));
  expect(factor.stats.keptPivots).toBe(true);
  expect((await promises.gmres(other, ramp, { preconditioner: factor })).iterations).toBe(1);
});

it("takes a prepared matrix, whose values are those of its snapshot", async () => {
  const A = diags([-1, 6, -3], [-1, 0, 1], { shape: [200, 200] });
  const x = new Float64Array(200).map((_, k) => k % 5);
  const [P, b] = [A.prepare(), A.matvec(x)];
  A.data.fill(0);
  expect(sync.vec.norm(sync.vec.sub(await promises.solve(P, b, { method: "gmres" }), x))).toBeLessThan(1e-6);
});
