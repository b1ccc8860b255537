// Calls that between them reach every kernel, on a grid of any size.

import * as nz from "nonzeros";
import { segmentedShare, tearingOrder } from "../../lib/backend/generated/kernels.js";
import { backend } from "../../lib/backend/loader.js";
import { checkMatrix } from "../../lib/linalg/checked-matrix.js";
import { planOf } from "../../lib/matrix/operations/product.js";
import { bundlesOf } from "../../lib/matrix/packed/bundles.js";
import { codingOf } from "../../lib/matrix/packed/coding.js";
import { multiplyPacked } from "../../lib/matrix/packed/layout.js";
import { tilesFromTranspose } from "../../lib/matrix/packed/tiles.js";
import { checkVector } from "../../lib/vector/given.js";
import { range } from "./dense.js";
import { gridOfChains } from "./grids.js";
import { seeded } from "./random.js";

export function workload(side: number, depth: number, dtype: any = "float64") {
  const A = gridOfChains([side, side, depth], 2.25).astype(dtype);
  const [n] = A.shape;
  const random = seeded(5);
  const shuffled = range(n)
    .map((i) => [random(2 ** 30), i])
    .sort((a, b) => a[0] - b[0])
    .map(([, i]) => i);
  const x: any = nz.vector(
    dtype,
    range(n).map(() => 1 + random(8)),
  );
  const X = nz.dense({
    shape: [n, 3],
    data: nz.vector(
      dtype,
      range(3 * n).map(() => random(8)),
    ),
  });
  const unsymmetric = A.add(A.triu(1), { alpha: 0.5 });
  const scrambled = unsymmetric.permute(shuffled, null);
  const chain = unsymmetric.triu(-2).tril(2);
  const corner = unsymmetric.slice({ stop: 9 }, { stop: 9 });
  const narrow = A.astype("int32");
  const long = gridOfChains([Math.max(n, 401)], 2.25).astype(dtype);
  const half = A.slice({ step: 2 });
  const saddle = nz.block([
    [A, half.H],
    [half, null],
  ]);
  const tall = nz.vstack([A, half]);
  const longer = nz.vector(dtype, tall.shape[0]).fill(1 as never);
  const triplets = { shape: A.shape, ...scrambled.find() };
  const powers = range(n).map((i) => 2 ** ((i % 9) * 12));
  const graph = unsymmetric.abs();
  const rawOf = (vector: unknown) => (checkVector("x", vector) as any).raw;
  const few = { maxIterations: 3 };
  const reread = (matrix: any, format: any) => nz.readMatrix(nz.encodeMatrix(matrix, { format }), { dtype });
  const byColumns = Buffer.from(nz.encodeMatrix(scrambled).buffer)
    .toString()
    .replace(/^(\d+) (\d+)/gm, "$2 $1");
  const everything = (factor: any, b: any) => [factor.solve(b), factor.factors(), factor.rcond(), factor.nnz];

  const calls: Record<string, () => unknown> = {
    makers: () => [
      nz.csr({ shape: A.shape, indptr: A.indptr, indices: A.indices, data: A.data }),
      nz.fromDense(X),
      nz.hstack([A, A]),
    ],
    triplets: () => [nz.coo(triplets)].flatMap((B) => [B.toCSR(), B.toCSC(), B.reshape([1, n * n]).row]),
    kron: () => nz.kron(A, nz.eye(2)),
    products: () =>
      [A, scrambled, A.withSymmetry("symmetric")]
        .map((B) => B.copy().toCSC().toCSR())
        .flatMap((B) => [B.matvec(x), B.H.matvec(x), B.matmul(X)]),
    operators: () => A.lazy().add(A.T).scale(2).matvec(x, { alpha: 2 }),
    arithmetic: () => [
      A.add(scrambled),
      A.sub(A),
      A.multiply(scrambled),
      A.matmul(scrambled),
      half.gram(),
      A.equals(scrambled),
    ],
    values: () => [A.abs(), A.scale(2), A.scaleRows(x), A.scaleCols(x), A.prune(1), A.astype("float32")],
    vectors: () => [
      nz.vec.dot(x, x),
      nz.vec.argmax(x),
      nz.vec.complex(nz.vec.angle(x), nz.vec.abs(nz.vec.divide(x, x))),
      nz.vec.put(nz.vec.add(x, x), shuffled, nz.vec.take(x, shuffled)),
    ],
    structure: () => [
      A.tril(),
      A.diagonal(),
      A.slice(shuffled, shuffled),
      A.slice(null, { step: 2 }),
      A.slice({ stop: 3 }).toDense({ order: "column" }),
    ],
    reductions: () => [A.mean(0), A.max(1), A.sum(), A.norm("fro"), A.countNonzero(0), nz.spy(A).length],
    "entry by entry": () => [
      corner.maximum(corner.T),
      corner.sqrt().normalize().argmax(0),
      corner.real().topK(2).bandwidth(),
      corner.multiply(corner.toDense().scaleRows(x.slice(0, 9))),
      nz.constrain(corner, x.slice(0, 9), [2], 1),
    ],
    "products of other kinds": () => [narrow.matvec(x), narrow.T.matvec(x), X.matmul(X.T.matmul(X))],
    "sums that are not finite": () => [0, 1].map((axis) => A.scale(Infinity).mean(axis)),
    assembly: () => {
      const L = nz.ll({ shape: A.shape, dtype });
      for (const _ of range(3)) L.addTriplets(triplets.row, triplets.col, triplets.data);
      return L.toCSR();
    },
    files: () => ["mtx", "csv", "rb", "npz"].map((format) => reread(scrambled, format)),
    "files by columns": () => nz.readMatrix(Buffer.from(byColumns), { dtype }),
    "symmetric files": () => nz.readMatrix(nz.encodeMatrix(A), { symmetry: "symmetric", keepSymmetry: true, dtype }),
    "graph files": () => [
      nz.readGraph(
        Buffer.from(
          range(300)
            .map((i) => `v${i} w${i} ${i}\n`)
            .join(""),
        ),
        { dtype },
      ),
      nz.readGraph(Buffer.from("3 1 1\n2 5\n1 5\n\n"), { dtype }),
      nz.readLibsvm(Buffer.from("1 2:0.5\n0 1:3\n"), { dtype }),
    ],
    cholesky: () => everything(nz.cholesky(A, { ordering: "nested-dissection" }), X),
    "cholesky by rows": () => nz.cholesky(A.triu(-1).tril(1)).update(A.triu(-1).tril(1)).solve(X),
    ldl: () => everything(nz.ldl(saddle), longer),
    lu: () =>
      [nz.lu(scrambled)].flatMap((factor) => [
        ...everything(factor, x),
        factor.logDet(),
        factor.refactor(scrambled.prune(1.25)).nnz,
      ]),
    "lu of small blocks": () => everything(nz.lu(nz.kron(corner.triu(), corner), { minRcond: 1e-7 }), x.slice(0, 81)),
    "lu of a large block and a small one": () => {
      const coupled = nz.block([
        [unsymmetric, A.slice(null, { stop: 9 })],
        [null, corner],
      ]);
      return nz.lu(coupled).solve(longer.slice(0, n + 9), { system: "H", refine: false });
    },
    // Only a matrix far larger than these would get this order by itself.
    "the tearing order": () => {
      const order = new Int32Array(9);
      return [tearingOrder(checkMatrix("lu", corner).a, Infinity, 81, order), order];
    },
    update: () => {
      const factor = nz.lu(chain);
      return [chain.scale(3), chain.triu(-1)].map((B) => factor.update(B).solve(x, { refine: false }));
    },
    "a small system": () => nz.solve(corner, x.slice(0, 9)),
    solveTriangular: () => nz.solveTriangular(unsymmetric.scale(1 / 64), x, { unitDiagonal: true }),
    qr: () => everything(nz.qr(tall), longer),
    "qr with weighted rows": () =>
      nz.qr(tall.scaleRows(range(tall.shape[0]).map((i) => (i % 3 ? 1 : 2 ** 70)))).solve(longer),
    "qr by dissection": () => nz.qr(tall.H, { ordering: "nested-dissection" }).solve(x),
    solve: () => [A, A.tril(), unsymmetric.scaleRows(powers)].map((B) => nz.solve(B, x)),
    "a singular, badly scaled matrix": () =>
      nz.lu(A.slice(range(n).with(1, 0)).scaleRows(powers), { allowSingular: true }).nnz,
    cg: () => [nz.jacobi, nz.ichol].map((make) => nz.cg(A, x, { ...few, preconditioner: make(A) })),
    gmres: () => nz.gmres(scrambled, x, { ...few, preconditioner: nz.ilu(scrambled) }),
    "other iterations": () => [
      nz.minres(A, x, few),
      nz.bicgstab(A, x, few),
      nz.lsqr(tall, longer, few),
      nz.lsmr(tall, longer, few),
    ],
    eigsh: () =>
      [{}, { sigma: 0, M: nz.eye(n) }].map((options) => nz.eigsh(A, { k: 2, maxIterations: 25, ...options }).values),
    amg: () => nz.amg(long).matvec(nz.vector(dtype, long.shape[0]).fill(1 as never)),
    eigs: () => nz.eigs(corner, { k: 2 }).values,
    "small singular values": () => nz.svds(corner, { k: 1, which: "smallest" }).s,
    expmMultiply: () => nz.expmMultiply(A, x, { t: 1e-3 }),
    "components and searches": () => [
      nz.connectedComponents(graph),
      nz.breadthFirst(graph, 0),
      nz.depthFirst(graph, 0),
      nz.topologicalOrder(graph.triu(1)),
    ],
    "shortest paths": () => [
      nz.shortestPaths(graph, 0, { directed: false }),
      nz.distanceMatrix(graph.triu(1).scale(-1), { sources: [0, 1, 2] }),
      nz.distanceMatrix(graph, { sources: [0, 1, 2], unweighted: true }),
    ],
    "trees and flows": () => [nz.minimumSpanningTree(graph), nz.maximumFlow(graph, 0, n - 1)],
    matchings: () => [nz.minimumWeightMatching(graph), nz.blockTriangularForm(scrambled), nz.reverseCuthillMcKee(A)],
    "ranks and the Laplacian": () => [nz.pageRank(graph, few), nz.laplacian(graph, { normalized: true })],
    prepare: () => [nz.eye(n, { dtype }).prepare().matvec(x), A.T.prepare().matvec(x)],
    // Only a matrix far larger than these would get tiles by itself.
    tiles: () => {
      const t = checkMatrix("prepare", nz.vstack([scrambled, nz.eye([2 ** 16, n], { dtype })])).a;
      const ones = nz.vector(dtype, t.rows).fill(1 as never);
      const y = nz.vector(dtype, n);
      return [undefined, codingOf(t)].map((coding) => {
        multiplyPacked(tilesFromTranspose(t, coding), rawOf(ones), rawOf(y));
        return y.slice();
      });
    },
    bundles: () => {
      const { a } = checkMatrix("prepare", scrambled);
      const y = nz.vector(dtype, n);
      return [undefined, codingOf(a)].map((coding) => {
        multiplyPacked(bundlesOf(a, coding), rawOf(x), rawOf(y));
        return [y.slice(), segmentedShare(a.itype, planOf(a))];
      });
    },
    svds: () => nz.svds(half, { k: 2, maxIterations: 25 }).s,
  };
  return { calls, operands: [A, x, X, unsymmetric, scrambled, chain, corner, half, saddle, tall, longer, triplets] };
}

/** Runs with `around` in the place of each call of a kernel. */
export function watchingKernels<T>(around: (id: number, values: any[], call: () => unknown) => unknown, run: () => T) {
  const kernels = backend().kernels as any[];
  const own = [...kernels];
  for (const [id, kernel] of own.entries())
    kernels[id] = (...values: any[]) => around(id, values, () => kernel(...values));
  try {
    return run();
  } finally {
    Object.assign(kernels, own);
  }
}
