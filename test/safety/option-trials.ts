// For each option of each public function, a value that changes the outcome of a call.

import * as nz from "nonzeros";
import { zip } from "../support/archives.js";
import { range } from "../support/dense.js";
import { gridOfChains } from "../support/grids.js";

export interface Trial {
  /** What is called on, if not the receiver in calls.ts. */
  receiver?: () => unknown;
  /** The arguments before the options, if not those in calls.ts. */
  args?: () => unknown[];
  /** The options of the call to compare with. */
  base?: () => object;
  /** Each is tried by itself, on top of `base`. */
  changes: () => Record<string, unknown>;
}

type Trials = Record<string, Trial[]>;

const each = (names: string, ...trials: Trial[]): Trials =>
  Object.fromEntries(names.split(" ").map((name) => [name, trials]));
const changing = (changes: Record<string, unknown>): Trial => ({ changes: () => changes });

const TYPES = { dtype: "float32", itype: "int64" };
const mesh = () => gridOfChains([7, 8], 2.1);
const ramp = () => Float64Array.from({ length: 56 }, (_, k) => 1 + k);
const unsymmetric = () =>
  nz.fromDense([
    [400, 1, 0],
    [1.25, 4, 1],
    [0, 1, 4],
  ]);
const text = (lines: string) => () => [Buffer.from(lines)];

const storage = (pattern: object, changes: object): Trial => ({
  base: () => ({ shape: [2, 2], data: Float64Array.of(5, 6), ...pattern }),
  changes: () => ({ ...TYPES, ...changes, data: [7, 8], symmetry: "symmetric", copy: false }),
});
const compressed = { indptr: [0, 1, 2], indices: [0, 1] };

const MAKERS: Trials = {
  csr: [storage(compressed, { shape: [2, 3], indptr: [0, 2, 2], indices: [1, 0] })],
  csc: [storage(compressed, { shape: [3, 2], indptr: [0, 2, 2], indices: [1, 0] })],
  coo: [storage({ row: [0, 1], col: [0, 1] }, { shape: [2, 3], row: [1, 0], col: [1, 0] })],
  ll: [
    {
      base: () => ({ shape: [99, 99] }),
      changes: () => ({ ...TYPES, shape: [2, 3], sizeHint: 999, storeZeros: true, symmetry: "symmetric" }),
    },
  ],
  dense: [
    {
      base: () => ({ shape: [2, 1], data: Float64Array.of(5, 6) }),
      changes: () => ({ dtype: "float32", shape: [1, 2], data: [7, 8], order: "column", copy: false }),
    },
  ],
  fromDense: ["csr", "csc", "coo", "ll"].map((format) => ({
    base: () => ({ format }),
    changes: () => ({ ...TYPES, storeZeros: true, format: format === "csr" ? "ll" : "csr" }),
  })),
  eye: [changing({ ...TYPES, k: 1 })],
  diags: [changing({ ...TYPES, shape: [2, 3] })],
  linearFill: [changing({ ...TYPES, first: 5, step: 5 })],
  random: [{ base: () => ({ density: 0.5, seed: 1 }), changes: () => ({ ...TYPES, density: 1, seed: 2 }) }],
  ...each("permutation arrowhead kron kronsum hstack vstack blockDiag block", changing(TYPES)),
  operator: [
    {
      base: () => ({ shape: [2, 2], matvec: (x: unknown) => x, rmatvec: (x: unknown) => x }),
      changes: () => ({ shape: [3, 3], dtype: "float32", matvec: () => [3, 4], rmatvec: () => [3, 4] }),
    },
  ],
  spy: [changing({ size: 40, resolution: 2, title: "A", color: "red" })],
};

const COLUMN = "%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 4\n";
const anyReader: Trial[] = [
  { args: text(COLUMN), changes: () => ({ layout: "array", format: "npz" }) },
  {
    args: text("i,j,x,y\n0,0,4,5\n1,0,6,7\n"),
    base: () => ({ columns: { row: "i", col: "j", value: "x" } }),
    changes: () => ({ columns: { row: "j", col: "i", value: "y" } }),
  },
  { args: text(COLUMN), changes: () => ({ limits: { bytes: 1 } }) },
  {
    args: () => [Uint8Array.from(zip({ "a.mtx": COLUMN, "b.mtx": COLUMN.replace("1 1 1\n1 1 4", "2 1 1\n1 1 5") }))],
    base: () => ({ member: "a.mtx" }),
    changes: () => ({ member: "b.mtx" }),
  },
];
const decimalComma = (lines: string): Trial => ({ args: text(lines), changes: () => ({ decimal: "," }) });
const ofEdges: Trial = {
  args: text("a b\nc c\n"),
  base: () => ({ format: "edges" }),
  changes: () => ({ header: true }),
};
const ofEntries: Trial = {
  args: text("# shape=1x3 field=real layout=coordinate\n0 2 4\n"),
  changes: () => ({ shape: [4, 4], indexBase: 1 }),
};
const ofValues: Trial[] = [
  { args: text(COLUMN), changes: () => ({ dtype: "float32", shape: [2, 1] }) },
  { args: text(COLUMN.replace("1 1 1\n1 1 4", "2 2 1\n2 1 4")), changes: () => ({ symmetry: "symmetric" }) },
];
const writing: Trial = {
  base: () => ({ format: "mtx.gz" }),
  changes: () => ({ format: "csv", comment: "A", compressionLevel: 0 }),
};

const FILES: Trials = {
  readMatrix: [
    ofEdges,
    ...anyReader,
    ...ofValues,
    { ...ofEntries, args: text("2 1 4\n") },
    decimalComma("0 0 1,234\n"),
    { args: text(COLUMN.replace("general", "symmetric")), changes: () => ({ itype: "int64", keepSymmetry: true }) },
  ],
  readDense: [...anyReader, ofEdges, ...ofValues, ofEntries, decimalComma("1,5\n")],
  readVector: [...anyReader, ofEdges, ofValues[0], ofEntries, decimalComma("1,5\n")],
  readHeader: [
    ...anyReader,
    ofEdges,
    ofValues[1],
    { ...ofEntries, args: text("2 1 4\n") },
    decimalComma("0 0 1,234\n"),
  ],
  readGraph: [
    ...anyReader,
    decimalComma("a b 1,234\n"),
    { args: text("a b\nb c\n"), changes: () => ({ ...TYPES, directed: false, header: true }) },
  ],
  readLibsvm: [
    {
      args: () => [Uint8Array.from(zip({ "a.svm": "1 2:4\n", "b.svm": "0 1:5\n" }))],
      base: () => ({ member: "a.svm" }),
      changes: () => ({ ...TYPES, shape: [1, 3], indexBase: 0, member: "b.svm", limits: { entries: 0 } }),
    },
  ],
  ...each("writeMatrix encodeMatrix", writing, { base: () => ({ format: "mat" }), changes: () => ({ member: "K" }) }),
  matrixMarketStream: [changing({ chunkBytes: 9, comment: "A" })],
};

const ordering: Trial = { args: () => [mesh()], changes: () => ({ ordering: ramp().map((k) => 56 - k) }) };
const iterating = (base = {}): Trial => ({
  args: () => [mesh(), ramp()],
  base: () => base,
  changes: () => ({
    x0: ramp(),
    rtol: 0.1,
    atol: 10,
    maxIterations: 2,
    preconditioner: nz.ichol(mesh()),
    onIteration: () => {},
  }),
});
const restarting = (base = {}): Trial => ({ ...iterating(base), changes: () => ({ restart: 2 }) });
const spectrum: Trial = {
  args: () => [gridOfChains([20, 21])],
  base: () => ({ k: 2 }),
  changes: () => ({ k: 3, rtol: 0.1, maxIterations: 3 }),
};

const demanding: Trial = { args: () => [mesh()], changes: () => ({ minRcond: 0.9 }) };
const singular: Trial = { args: () => [nz.diags([1, 0])], changes: () => ({ allowSingular: true }) };
const hollow = () => nz.diags([1, 1], [-1, 1], { shape: [2, 2] });

const damping = (base = {}): Trial => ({
  args: () => [mesh(), ramp()],
  base: () => base,
  changes: () => ({ damp: 2 }),
});
const start = () => ({ v0: range(420).map((k) => Math.sin(k * k)) });

const SOLVERS: Trials = {
  solve: [
    { args: () => [mesh(), ramp()], changes: () => ({ ...ordering.changes(), method: "cg", minRcond: 0.9 }) },
    iterating({ method: "gmres" }),
    restarting({ method: "gmres" }),
    damping({ method: "lsqr" }),
  ],
  solveTriangular: [
    {
      args: () => [unsymmetric(), [1, 2, 3]],
      changes: () => ({ triangle: "upper", unitDiagonal: true, out: new nz.Complex128Array(3) }),
    },
  ],
  ...each("cholesky qr", ordering, demanding),
  lu: [ordering, demanding, singular],
  ldl: [ordering, demanding, singular, { args: () => [hollow()], changes: () => ({ pivoting: false }) }],
  ...each("cg minres bicgstab tfqmr", iterating()),
  ...each("lsqr lsmr", iterating(), damping()),
  ...each("gmres lgmres", iterating(), restarting()),
  amg: [
    {
      args: () => [gridOfChains([21, 20], 2.1)],
      changes: () => ({ blockSize: 2, nullspace: nz.dense(range(420).map((k) => [1, k])) }),
    },
  ],
  expmMultiply: [changing({ t: 2 })],
  eigs: [
    spectrum,
    { ...spectrum, changes: () => ({ which: "smallest-real", sigma: 3, M: nz.eye(420).scale(2), ...start() }) },
  ],
  ...each("ichol ilu", ordering, { args: () => [mesh()], changes: () => ({ fill: 0, dropTolerance: 0.5 }) }),
  eigsh: [
    spectrum,
    { ...spectrum, changes: () => ({ which: "smallest", sigma: 3, M: nz.eye(420).scale(2), ...start() }) },
    { args: () => [mesh()], base: () => ({ k: 1, which: "smallest" }), changes: () => ({ preconditioner: "jacobi" }) },
  ],
  svds: [spectrum, { ...spectrum, changes: () => ({ which: "smallest", ...start() }) }],
};

/** It is orthogonal to [4, 1, 0], the first row of the matrix in calls.ts, so that a product has a zero. */
const cancelling = () => nz.fromDense([[1], [-4], [0]]);

const oneWay = () => unsymmetric().triu();
const onGraph = (rest: unknown[], changes: object): Trial => ({
  args: () => [oneWay(), ...rest],
  changes: () => ({ ...changes, directed: false }),
});

const GRAPHS: Trials = {
  connectedComponents: [
    {
      args: () => [oneWay()],
      base: () => ({ connection: "strong" }),
      changes: () => ({ connection: "weak", directed: false }),
    },
  ],
  ...each("breadthFirst depthFirst", onGraph([1], {})),
  shortestPaths: [
    onGraph([1], { limit: 0.5 }),
    { args: () => [oneWay().scale(2), 0], changes: () => ({ unweighted: true }) },
  ],
  distanceMatrix: [
    onGraph([], { sources: [1] }),
    { args: () => [unsymmetric()], changes: () => ({ unweighted: true }) },
  ],
  maximumFlow: [onGraph([2, 0], {})],
  fillReducingOrder: [{ args: () => [mesh()], changes: () => ({ method: "natural" }) }],
  laplacian: [onGraph([], {}), { args: () => [unsymmetric()], changes: () => ({ normalized: true }) }],
  pageRank: [onGraph([], { damping: 0.5, personalization: [1, 0, 0], rtol: 0.1, maxIterations: 1 })],
  graphFromEdges: [{ args: () => [["a"], ["b"]], changes: () => ({ weights: [2], directed: false }) }],
};

export const FUNCTION_TRIALS: Trials = {
  ...MAKERS,
  ...FILES,
  ...SOLVERS,
  ...GRAPHS,
  matmul: [{ args: () => [nz.fromDense([[4, 1, 0]]), cancelling()], changes: () => ({ storeZeros: true }) }],
};

const tolerance = () => ({ rtol: 0.5, atol: 999 });
const withAlpha = changing({ alpha: 3 });
const multiples = (sign: number): Trial => ({
  args: () => [nz.eye(3).scale(4 * sign)],
  changes: () => ({ storeZeros: true }),
});
const matvec: Trial = {
  base: () => ({ out: Float64Array.of(1, 1, 1) }),
  changes: () => ({ out: [1, 1, 1], alpha: 2, beta: 3 }),
};

export const MATRIX_TRIALS: Trials = {
  ...each("isSymmetric isHermitian", { receiver: unsymmetric, changes: tolerance }),
  equals: [{ args: () => [unsymmetric()], changes: () => ({ rtol: 1, atol: 999 }) }],
  toLL: [changing({ storeZeros: true })],
  toDense: [changing({ order: "column" })],
  astype: [changing({ itype: "int64" })],
  matvec: [matvec],
  matmul: [{ args: () => [cancelling()], changes: () => ({ storeZeros: true }) }],
  add: [withAlpha, multiples(-1)],
  sub: [withAlpha, multiples(1)],
  multiply: [multiples(0)],
  ...each("maximum minimum", {
    args: () => [
      nz.fromDense(
        [0, 1, 2].map(() => [0, 0, 0]),
        { storeZeros: true },
      ),
    ],
    changes: () => ({ storeZeros: true }),
  }),
  norm: [changing({ axis: 0 })],
  normalize: [changing({ axis: 0, norm: 1 })],
  topK: [changing({ axis: 0 })],
  withSymmetry: [{ receiver: unsymmetric, base: () => ({ from: "lower" }), changes: () => ({ from: "upper" }) }],
  ...each("scale scaleRows scaleCols", changing({ inPlace: true })),
  map: [changing({ dtype: "float32" })],
};

export const OPERATOR_TRIALS: Trials = { matvec: [matvec], ...each("add sub", withAlpha) };

/** Hermitian, so that every factorization takes it, but neither symmetric nor well scaled. */
const hermitian = () =>
  nz.fromDense([
    [400, { re: 0, im: 1 }, 0],
    [{ re: 0, im: -1 }, 4, 1],
    [0, 1, 4],
  ]);

/** Refinement takes single-precision factors to the precision of b. QR gains from it in least squares. */
function refining(method: string): Trial {
  const receiver = () =>
    (nz as any)[method](method === "qr" ? nz.vstack([mesh().tril(), mesh()]) : mesh().astype("float32"));
  return {
    receiver,
    args: () => [method === "qr" ? [...ramp(), ...ramp()] : ramp()],
    changes: () => ({ refine: false }),
  };
}

export function factorTrials(method: string): Trials {
  const receiver = () => (nz as any)[method](hermitian());
  return {
    solve: [{ receiver, changes: () => ({ system: "T", out: new nz.Complex256Array(3) }) }, refining(method)],
    rcond: [{ receiver, changes: () => ({ equilibrated: true }) }],
  };
}

/** Options that are accepted but can change nothing, so that one object can serve several functions. */
export const SHARED_OPTIONS: Record<string, Record<string, unknown>> = {
  ...Object.fromEntries(["cg", "minres", "bicgstab", "tfqmr"].map((name) => [name, { restart: 2, damp: 0 }])),
  ...Object.fromEntries(["lsqr", "lsmr"].map((name) => [name, { restart: 2 }])),
  ...Object.fromEntries(["gmres", "lgmres"].map((name) => [name, { damp: 0 }])),
  dense: { itype: "int64" },
  readVector: { symmetry: "general" },
  readHeader: { dtype: "float32", itype: "int64", keepSymmetry: true },
};

export const VECTOR_TRIALS: Trials = {
  ...each("add sub", { changes: () => ({ alpha: 3, out: [0, 0, 0] }) }),
  ...each("multiply divide scale abs angle real imag conj complex take", { changes: () => ({ out: [0, 0, 0] }) }),
};
