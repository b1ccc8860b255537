// Random graphs in every storage, and answers by brute force. A weight of `undefined` is no edge.
import { coo, csr } from "nonzeros";
import { range } from "./dense.js";
import { pick, type Random, seeded } from "./random.js";
import { DTYPES, ITYPES, isComplex, isUnsigned } from "./values.js";

export type Weights = (number | undefined)[][];
export type Edge = [from: number, to: number, weight: number];

export const edgesIn = (w: Weights) =>
  w.flatMap((row, i) => row.flatMap((weight, j) => (weight === undefined ? [] : [[i, j, weight] as Edge])));

export function graphOf(size: number | number[], edges: number[][], options: any = {}): any {
  const [row, col] = [0, 1].map((end) => edges.map((edge) => edge[end]));
  const shape: any = typeof size === "number" ? [size, size] : size;
  return coo({ shape, row, col, data: edges.map((edge) => edge[2] ?? 1), ...options }).toCSR();
}

/** Each vertex has an edge to the next. */
export function pathGraph(n: number, weight = 1) {
  const indptr = new Int32Array(n + 1).map((_, k) => Math.min(k, n - 1));
  const indices = new Int32Array(n - 1).map((_, k) => k + 1);
  return csr({ shape: [n, n], indptr, indices, data: new Float64Array(n - 1).fill(weight) });
}

/** Too large for a dense reference, and large enough for threads. It has hubs, and vertices with no edges. */
export function largeGraph(seed: number, n: number, perVertex: number, weight: (random: Random) => number) {
  const random = seeded(seed);
  const end = () => Math.floor(n * 0.95 * (random(1e6) / 1e6) ** 2);
  const A = graphOf(
    n,
    range(n * perVertex).map(() => [end(), end()]),
  );
  for (let k = 0; k < A.nnz; k++) A.data[k] = weight(random);
  return { A, edges: entriesOf(A) };
}

export function entriesOf(A: any): Edge[] {
  const { indptr, indices, data } = A.toCSR();
  return range(A.shape[0]).flatMap((i) =>
    range(Number(indptr[i + 1] - indptr[i])).map((k): Edge => {
      const at = Number(indptr[i]) + k;
      return [i, Number(indices[at]), Number(data.at(at))];
    }),
  );
}

function stored(random: Random, w: Weights, shape: number[], options: any) {
  const edges = edgesIn(w).filter(([i, j]) => options.symmetry !== "symmetric" || i >= j);
  const A = graphOf(shape, edges, options);
  const flipped = () =>
    graphOf(
      shape.toReversed(),
      edgesIn(w).map(([i, j, weight]) => [j, i, weight]),
      { ...options, symmetry: "general" },
    );
  return pick(random, [() => A, () => A.toCSC(), () => A.toCOO(), () => flipped().T, () => A.view(null, null)])();
}

interface Kind {
  most?: number;
  /** The weights are whole numbers from this up to 9. */
  least?: number;
  isRectangular?: boolean;
  rounds?: number;
}

export function forGraphs(
  { most = 12, least = 0, isRectangular = false, rounds = 300 }: Kind,
  property: (sample: { A: any; w: Weights; n: number; random: Random }) => void,
) {
  const dtypes = DTYPES.filter((dtype) => !isComplex(dtype) && (least >= 0 || !isUnsigned(dtype)));
  for (let seed = 0; seed < rounds * Number(process.env.NONZEROS_TEST_EFFORT ?? 1); seed++) {
    const random = seeded(seed);
    const n = 1 + random(most);
    const cols = isRectangular && random(3) ? 1 + random(most) : n;
    const percent = pick(random, [50, 100, 200, 400, 100 * n]) / n;
    const w: Weights = range(n).map(() =>
      range(cols).map(() => (random(100) < percent ? least + random(10 - least) : undefined)),
    );

    const symmetry = n === cols && random(5) === 0 ? "symmetric" : "general";
    if (symmetry === "symmetric") for (const i of range(n)) for (const j of range(i)) w[j][i] = w[i][j];
    const A = stored(random, w, [n, cols], { dtype: pick(random, dtypes), itype: pick(random, ITYPES), symmetry });
    try {
      property({ A, w, n, random });
    } catch (error: any) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}

export const bothWays = (w: Weights, join: (a: number, b: number) => number = Math.min): Weights =>
  w.map((row, i) => row.map((a, j) => (a === undefined ? w[j][i] : w[j][i] === undefined ? a : join(a, w[j][i]))));

export const asOnes = (w: Weights): Weights => w.map((row) => row.map((a) => (a === undefined ? a : 1)));

/** Floyd and Warshall's algorithm. A vertex on a negative cycle has a negative distance to itself. */
export function allDistances(w: Weights) {
  const d = w.map((row, i) => row.map((a = Infinity, j) => (i === j ? Math.min(a, 0) : a)));
  for (const k of range(d.length))
    for (const row of d) for (const j of range(d.length)) row[j] = Math.min(row[j], row[k] + d[k][j]);
  return d;
}

const stepsOf = (path: ArrayLike<number>) => range(path.length - 1).map((k) => [path[k], path[k + 1]]);

/** NaN if an edge is missing. */
export const lengthOf = (w: Weights, path: ArrayLike<number>) =>
  stepsOf(path).reduce((sum, [i, j]) => sum + (w[i][j] as number), 0);

export function thrownBy(run: () => unknown): any {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}
