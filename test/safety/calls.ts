// One good call of every public function and method, with all its parameters, options included.

import { join } from "node:path";
import * as nz from "nonzeros";
import * as promises from "nonzeros/promises";
import { zip } from "../support/archives.js";
import { type Arguments, each } from "../support/spoiling.js";

const ROWS = [
  [4, 1, 0],
  [1, 4, 1],
  [0, 1, 4],
];
const matrix = () => nz.fromDense(ROWS);
const x = () => Float64Array.of(1, 2, 3);
const pair = () => Int32Array.of(0, 1);
const types = () => ({ dtype: "float64", itype: "int32" });
const shape = () => [3, 3];
const dense = () => nz.dense({ shape: [3, 1], data: x() });
const file = () => nz.encodeMatrix(nz.fromDense([[1], [2], [3]]));
const compressed = () => ({
  shape: shape(),
  indptr: Int32Array.of(0, 1, 2, 3),
  indices: Int32Array.of(2, 1, 0),
  data: x(),
  ...types(),
  symmetry: "general",
  copy: true,
});
const doubling = () => ({
  shape: shape(),
  dtype: "float64",
  matvec: (v: Float64Array) => v.map((value) => 2 * value),
  rmatvec: (v: Float64Array) => Array.from(v, (value) => 2 * value),
});
const iterative = () => [
  matrix(),
  x(),
  { x0: x(), rtol: 1e-9, atol: 0, maxIterations: 9, preconditioner: nz.jacobi(matrix()), onIteration: () => {} },
];
const reading = () => [
  file(),
  { dtype: "float64", symmetry: "general", shape: [3, 1], limits: { dimension: 9, entries: 9, bytes: 999 } },
];
const factoring = (options = {}) => [matrix(), { ordering: Int32Array.of(2, 0, 1), ...options }];
const incomplete = () => [matrix(), { fill: 1, dropTolerance: 0, ordering: "natural" }];
const stacking = () => [[matrix(), matrix()], types()];
const tolerance = () => ({ rtol: 0, atol: 0 });

const functions = (folder: string): Arguments => ({
  ...each("csr csc", () => [compressed()]),
  coo: () => [{ shape: shape(), row: pair(), col: [1, 0], data: Float64Array.of(5, 6), ...types(), copy: false }],
  ll: () => [{ shape: shape(), sizeHint: 4, storeZeros: true, symmetry: "symmetric", ...types() }],
  dense: () => [{ shape: [3, 1], data: x(), order: "row", copy: true }],
  fromDense: () => [[x(), [1, 0, 2]], { format: "csc", storeZeros: false, ...types() }],
  eye: () => [3, { k: 1, ...types() }],
  diags: () => [[x(), [1, 2]], pair(), { shape: shape(), ...types() }],
  permutation: () => [Int32Array.of(2, 0, 1), types()],
  arrowhead: () => [3, 2, types()],
  linearFill: () => [shape(), { first: 1, step: 2, ...types() }],
  random: () => [shape(), { density: 0.5, seed: 1, ...types() }],
  constrain: () => [matrix(), x(), pair(), [5, 6]],
  ...each("kron kronsum", () => [matrix(), matrix(), types()]),
  ...each("hstack vstack blockDiag", stacking),
  block: () => [
    [
      [matrix(), null],
      [matrix(), matrix()],
    ],
    types(),
  ],
  operator: () => [doubling()],
  vector: () => ["complex128", x()],
  resultType: () => ["int32", "float32"],
  ...each("isSparse serialize jacobi", () => [matrix()]),
  deserialize: () => [nz.serialize(matrix())],
  spy: () => [matrix(), { size: 40, resolution: 4, title: "A", color: "red" }],
  info: () => [],
  setThreads: () => [2],
  ...each("readDense readVector readHeader", reading),
  readMatrix: () => [
    Uint8Array.from(zip({ "a.csv": "1;1;0,5\n" })),
    {
      ...reading()[1],
      member: "a.csv",
      indexBase: 1,
      decimal: ",",
      layout: "coordinate",
      columns: { row: 0, col: 1, value: 2 },
      itype: "int64",
      keepSymmetry: true,
    },
  ],
  readGraph: () => [
    Uint8Array.from(zip({ "a.csv": "u;v;w\na;b;0,5\n" })),
    {
      directed: false,
      header: true,
      columns: { row: 0, col: "v", value: 2 },
      format: "edges",
      layout: "coordinate",
      member: "a.csv",
      decimal: ",",
      limits: { dimension: 9 },
      ...types(),
    },
  ],
  readLibsvm: () => [
    Uint8Array.from(zip({ "a.svm": "1 2:0.5\n" })),
    { shape: [1, 3], indexBase: 1, member: "a.svm", limits: { entries: 9 }, ...types() },
  ],
  writeMatrix: () => [join(folder, "a.mtx"), matrix(), { comment: "A" }],
  encodeMatrix: () => [x(), { format: "mtx.gz", comment: "A", compressionLevel: 1 }],
  matrixMarketStream: () => [matrix(), { chunkBytes: 999, comment: "A" }],
  solve: () => [matrix(), x(), { method: "lu", minRcond: 1e-9 }],
  solveTriangular: () => [matrix(), x(), { triangle: "upper", unitDiagonal: true, out: x() }],
  ...each("cholesky qr", factoring),
  ...each("ldl lu", () => factoring({ allowSingular: true })),
  ...each("cg minres lgmres bicgstab tfqmr lsqr lsmr", iterative),
  gmres: () => [nz.operator(doubling() as any), x(), { restart: 2 }],
  ...each("ichol ilu", incomplete),
  eigsh: () => [matrix(), { k: 1, which: "smallest", sigma: 0, M: nz.eye(3), rtol: 1e-9, maxIterations: 99 }],
  amg: () => [matrix(), { blockSize: 1, nullspace: dense() }],
  rigidBodyModes: () => [nz.dense(ROWS)],
  eigs: () => [
    matrix(),
    { k: 1, which: "largest-real", sigma: 0, M: nz.eye(3), v0: x(), rtol: 1e-9, maxIterations: 99 },
  ],
  expmMultiply: () => [matrix(), x(), { t: [0.5, 1] }],
  connectedComponents: () => [matrix(), { connection: "strong", directed: true }],
  ...each("breadthFirst depthFirst", () => [matrix(), 1, { directed: false }]),
  topologicalOrder: () => [matrix().triu(1)],
  shortestPaths: () => [matrix(), pair(), { unweighted: false, limit: 9, directed: false }],
  pathTo: () => [Int32Array.of(-1, 0, 1), 2],
  distanceMatrix: () => [matrix(), { sources: pair(), unweighted: false, directed: false }],
  maximumFlow: () => [matrix(), 0, 2, { directed: false }],
  ...each("minimumSpanningTree maximumMatching structuralRank minimumWeightMatching", () => [matrix()]),
  ...each("blockTriangularForm reverseCuthillMcKee", () => [matrix()]),
  fillReducingOrder: () => [matrix(), { method: "amd" }],
  laplacian: () => [matrix(), { normalized: true, directed: false }],
  pageRank: () => [matrix(), { damping: 0.5, personalization: x(), rtol: 1e-6, maxIterations: 99, directed: false }],
  graphFromEdges: () => [["a", "b", 1], x(), { weights: x(), directed: false }],
  normEstimate: () => [matrix().lazy()],
  svds: () => [matrix(), { k: 1, which: "smallest", v0: x(), rtol: 1e-9, maxIterations: 99 }],
});

/** No function but `onProgress` can go to a worker. */
function inWorkers(folder: string): Arguments {
  const table: Arguments = {
    ...functions(folder),
    gmres: iterative,
    matmul: () => [matrix(), matrix(), { storeZeros: true }],
  };
  const withTaskOptions = (args: any[]) => {
    const { onIteration: _, ...options } = args.at(-1).constructor === Object ? args.pop() : {};
    return [...args, { ...options, signal: new AbortController().signal, onProgress: () => {} }];
  };
  return Object.fromEntries(Object.entries(table).map(([name, make]) => [name, () => withTaskOptions(make())]));
}

const MAKERS = {
  ofLength: (length: number) => new nz.Complex64Array(length),
  ofValues: (values: any) => new nz.Float128Array(values),
  ofBuffer: (...args: [ArrayBuffer, number, number]) => new nz.Complex128Array(...args),
  from: (values: any, map: any) => nz.Complex256Array.from(values, map),
  scalar: (value: any) => nz.Float128.from(value),
};
const MAKER_ARGUMENTS: Arguments = {
  ofLength: () => [3],
  ofValues: () => [x()],
  ofBuffer: () => [Float64Array.of(1, 2, 3, 4, 5, 6).buffer, 16, 2],
  from: () => [[1, 2, 3], (value: unknown) => value],
  scalar: () => ["0.1"],
};

const matvec = () => [x(), { out: x(), alpha: 2, beta: 3 }];

const MATRIX_METHODS: Arguments = {
  ...each(
    "find entries toCSR toCSC toCOO toArray copy neg abs real imag lazy prepare compress toString toJSON",
    () => [],
  ),
  ...each("sqrt log1p sign bandwidth pattern", () => []),
  ...each("argmin argmax getRow getCol power", () => [1]),
  norm: () => [1, { axis: 0 }],
  normalize: () => [{ axis: 0, norm: 1 }],
  topK: () => [2, { axis: 0 }],
  withDiagonal: () => [[5, 6], 1],
  ...each("sum mean min max countNonzero trace diagonal tril triu prune", () => [1]),
  ...each("isSymmetric isHermitian", () => [tolerance()]),
  equals: () => [matrix(), tolerance()],
  get: () => [0, 1],
  ...each("take slice view clear", () => [pair(), [1, 0]]),
  permute: () => [Int32Array.of(2, 0, 1), { step: -1 }],
  toLL: () => [{ storeZeros: true }],
  toDense: () => [{ order: "column" }],
  astype: () => ["float32", { itype: "int64" }],
  withSymmetry: () => ["symmetric", { from: "upper" }],
  matvec,
  matmul: () => [dense(), { storeZeros: true }],
  gram: () => [x()],
  ...each("add sub", () => [matrix(), { alpha: 2, storeZeros: true }]),
  ...each("multiply maximum minimum", () => [matrix(), { storeZeros: true }]),
  scale: () => [2, { inPlace: true }],
  ...each("scaleRows scaleCols", () => [[1, 2, 3], { inPlace: true }]),
  map: () => [(value: number) => value + 1, { dtype: "float64" }],
  reshape: () => [[1, 9]],
  ...each("set addAt", () => [1, 1, { re: 2, im: 0 }]),
  ...each("addTriplets put", () => [pair(), [1, 0], Float64Array.of(5, 6)]),
  ...each("addBlock assign", () => [pair(), { start: 0, stop: 2, step: 1 }, [Float64Array.of(5, 6), [7, 8]]]),
  setDiagonal: () => [[5, 6], 1],
  shift: () => [2, matrix()],
  ...each("deleteRows deleteCols", () => [[0, 1]]),
  resize: () => [[2, 2]],
};

const DENSE_METHODS: Arguments = {
  get: () => [1, 0],
  set: () => [1, 0, 5],
  toArray: () => [],
  ...each("getRow getCol", () => [1]),
  ...each("scaleRows scaleCols", () => [x()]),
  matvec,
  matmul: () => [dense()],
};

const OPERATOR_METHODS: Arguments = {
  matvec,
  ...each("add sub", () => [matrix(), { alpha: 2 }]),
  matmul: () => [matrix()],
  scale: () => [2],
  get: () => [1, 1],
  toCSR: () => [],
};
const FACTOR_METHODS: Arguments = {
  solve: () => [x(), { system: "T", refine: false, out: x() }],
  ...each("refactor update", () => [matrix()]),
  rcond: () => [{ equilibrated: true }],
  ...each("logDet factors", () => []),
};
const ARRAY_METHODS: Arguments = {
  at: () => [1],
  setAt: () => [1, 5],
  map: () => [(value: unknown) => value, {}],
  set: () => [[5, 6], 1],
  fill: () => [5, 0, 2],
  ...each("slice subarray", () => [1, 2]),
  ...each("toString toJSON", () => []),
};
const SCALAR_METHODS: Arguments = {
  ...each("add sub mul div compare", () => [2]),
  ...each("sqrt abs neg valueOf toString toJSON", () => []),
};

const withOut = (dtype: any = "float64") => ({ out: nz.vector(dtype, 3) });
const VECTOR_FUNCTIONS: Arguments = {
  ...each("add sub", () => [x(), [4, 5, 6], { alpha: 2, ...withOut() }]),
  ...each("multiply divide", () => [x(), [4, 5, 6], withOut()]),
  ...each("abs angle real imag conj", () => [x(), withOut()]),
  ...each("sum min max argmin argmax", () => [x()]),
  scale: () => [x(), 2, withOut()],
  complex: () => [x(), [4, 5, 6], withOut("complex128")],
  dot: () => [x(), [4, 5, 6]],
  norm: () => [x(), 1],
  take: () => [x(), Int32Array.of(2, 0, 0), withOut()],
  put: () => [x(), [2, 0], Float64Array.of(5, 6)],
};

/** What is called on, and the arguments of its methods. */
export const receivers = (folder: string): Record<string, [() => any, Arguments]> => ({
  nonzeros: [() => nz, functions(folder)],
  "nonzeros/promises": [() => promises, inWorkers(folder)],
  "nonzeros vec": [() => nz.vec, VECTOR_FUNCTIONS],
  "the makers of wide values": [() => MAKERS, MAKER_ARGUMENTS],
  csr: [matrix, MATRIX_METHODS],
  coo: [() => matrix().toCOO(), MATRIX_METHODS],
  ll: [() => matrix().toLL(), MATRIX_METHODS],
  "a view": [() => matrix().toLL().view([0, 1, 2], null), MATRIX_METHODS],
  "a proxy": [() => matrix().T, MATRIX_METHODS],
  dense: [() => nz.dense(ROWS), DENSE_METHODS],
  operator: [
    () =>
      matrix()
        .lazy()
        .add(nz.operator(doubling() as any)),
    OPERATOR_METHODS,
  ],
  cholesky: [() => nz.cholesky(matrix()), FACTOR_METHODS],
  ldl: [() => nz.ldl(matrix()), FACTOR_METHODS],
  lu: [() => nz.lu(matrix()), FACTOR_METHODS],
  qr: [() => nz.qr(matrix()), FACTOR_METHODS],
  Complex128Array: [() => nz.vector("complex128", x()), ARRAY_METHODS],
  Float128: [() => nz.Float128.from(3), SCALAR_METHODS],
});
