// The paths that large solid meshes take: nodes of several unknowns, dissection with no other order tried, and tall fronts.
import { cholesky, coo, diags, eye, fromDense, kron, lu, vec } from "nonzeros";
import { describe, expect, it } from "vitest";
import { LAYOUTS } from "../../lib/backend/generated/layouts.js";
import { graphOfSymmetric, joinVertices } from "../../lib/linalg/ordering/graph.js";
import { nodesOf } from "../../lib/linalg/ordering/nodes.js";
import { identityOrder } from "../../lib/linalg/ordering/permutations.js";
import { c, range } from "../support/dense.js";
import { chain, gridOfChains } from "../support/grids.js";
import { seeded, smallValue } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import { backwardError, dominant, epsilonOf, matrixOf, randomVector, shuffled } from "../support/systems.js";
import { expectError, FLOATING_DTYPES } from "../support/values.js";
import { watchingKernels } from "../support/workload.js";

/** Definite, with the pattern of `B + Bᵀ`. */
function definiteLike(B: any) {
  const couplings = B.abs().add(B.abs().T);
  return diags([couplings.sum(0).map((sum: number) => 2 * sum + 1)], [0]).sub(couplings);
}

function expectSolved(A: any, factor: any) {
  const b = Float64Array.from(range(A.shape[0]), Math.sin);
  expect(vec.norm(vec.sub(A.matvec(factor.solve(b, { refine: false })), b))).toBeLessThan(1e-12 * vec.norm(b));
}

const fullStencil = (side: number) => kron(kron(chain(side), chain(side)), chain(side));

/** Each entry becomes a block that lacks one in so many of its own, at random. */
function withNodes(B: any, size: number, oneIn: number) {
  const random = seeded(size);
  const ones = range(size).map(() => range(size).fill(1));
  const upper = kron(B, fromDense(ones)).triu(1);
  return definiteLike(upper.map(() => Math.sign(random(oneIn))));
}

function sizeOfNodes(A: any) {
  const { itype, shape, indptr, indices } = A.toCSR();
  const same = identityOrder(shape[0]);
  return nodesOf(joinVertices({ itype, rows: shape[0], cols: shape[0], indptr, indices }, same, same, shape[0])).size;
}

describe("nodes of several unknowns", () => {
  it.each([2, 3, 4, 5, 6])("are found at size %i, though a fifth of their entries are missing", (size) => {
    const A = withNodes(gridOfChains([30, 20]), size, 5);
    expect(sizeOfNodes(A)).toBe(size);

    const factor = cholesky(A, { ordering: "nested-dissection" });
    expectSolved(A, factor);
    expect(factor.nnz).toBeLessThan(1.3 * cholesky(A, { ordering: "amd" }).nnz);
  });

  it("are not seen in scalar stencils, half-empty blocks, or blocks that are out of step", () => {
    const outOfStep = withNodes(gridOfChains([30, 20]), 3, 5).slice({ start: 1 }, { start: 1 });
    const band = chain(1200).matmul(chain(1200)).matmul(chain(1200));
    const others = [
      gridOfChains([60, 60]),
      fullStencil(12),
      kron(chain(40), chain(41)),
      band,
      withNodes(gridOfChains([30, 20]), 5, 2),
      outOfStep,
    ];
    expect(others.map(sizeOfNodes)).toEqual([1, 1, 1, 1, 1, 1]);
  });
});

describe("the automatic order", () => {
  function ordersTried(A: any, factor: any = cholesky) {
    const names: string[] = [];
    watchingKernels(
      (id, _, call) => names.push(LAYOUTS[id].name) && call(),
      () => expectSolved(A, factor(A)),
    );
    return names.filter((name) => name === "minimum_degree" || name === "nested_dissection");
  }

  it("only dissects a large solid, whatever its numbering, and even if its first vertex is cut off", () => {
    const A = definiteLike(fullStencil(24));
    const order = shuffled(seeded(1), A.shape[0]);
    const loose = diags([range(A.shape[0]).map(Math.sign)], [0]);
    const cutOff = definiteLike(loose.matmul(A.permute(order, order)).matmul(loose));
    expect(ordersTried(cutOff, lu)).toEqual(["nested_dissection"]);
  });

  it("tries minimum degree on a small world, whose levels are as wide as a solid's", () => {
    const [n, random] = [2000, seeded(4)];
    const col = range(3 * n).map((k) => random(1 + random(1 + Math.floor(k / 3))));
    const links = coo({ shape: [n, n], row: col.map((_, k) => Math.floor(k / 3)), col, data: col.map(() => 1) });
    expect(ordersTried(withNodes(links.add(links.T).add(eye(n)), 3, 9))[0]).toBe("minimum_degree");
  });

  it("does not dissect a sheet, a rod, or a tree with wide levels", () => {
    const [n, random] = [8000, seeded(3)];
    const parent = range(n).map((i) => random(i + 1));
    const tree = coo({ shape: [n, n], row: range(n), col: parent, data: range(n).fill(1) });
    for (const B of [
      kron(chain(80), chain(80)),
      gridOfChains([6, 6, 200]),
      withNodes(tree.add(tree.T).add(eye(n)), 2, 9),
    ])
      expect(ordersTried(definiteLike(B))).toEqual(["minimum_degree"]);
  });
});

describe("the graph of a symmetric pattern", () => {
  const listsOf = ({ rows, indptr, indices }: any) =>
    range(rows).map((v) =>
      indices
        .slice(indptr[v], indptr[v + 1])
        .sort()
        .join(),
    );

  it.each([1, 2, 3])("is that of its entries, with %i rows to a vertex, on any number of threads", (size) => {
    const { itype, shape, indptr, indices } = fullStencil(24).toCSR();
    const a = { itype, rows: shape[0], cols: shape[0], indptr, indices };
    const vertexOf = identityOrder(a.rows).map((i) => i / size);
    const expected = listsOf(joinVertices(a, vertexOf, vertexOf, a.rows / size));
    forEachSetting(() => expect(listsOf(graphOfSymmetric(a, size))).toEqual(expected), [3]);
  });

  it("is not used where a tiny entry has no mirror image", () => {
    const A = definiteLike(gridOfChains([40, 40]));
    const lopsided = A.add(eye(1600, { k: 777 }), { alpha: 1e-20 }).add(eye(1600, { k: -555 }), { alpha: 1e-20 });
    expectSolved(lopsided, cholesky(lopsided));
  });
});

describe("a tall front", () => {
  /** Its first columns have over 256 rows below them, and its later ones too few. */
  function denseFront(dtype: string, n: number) {
    const random = seeded(n);
    const lower = range(n).flatMap((i) => range(i).map((j) => ({ i, j, value: smallValue(random, dtype) })));
    const mirrored = lower.map(({ i, j, value }) => ({ i: j, j: i, value: c(value.re, -value.im) }));
    return dominant([n, n], [...lower, ...mirrored]);
  }

  it.each(FLOATING_DTYPES)("has exact Cholesky factors in %s", (dtype) => {
    const problem = denseFront(dtype, 300);
    const [A, b] = [matrixOf(problem, { dtype }), randomVector(seeded(2), dtype, 300)];
    const x = cholesky(A, { ordering: "natural" }).solve(b, { refine: false });
    expect(backwardError(problem, x, b)).toBeLessThan(30 * epsilonOf(dtype));
  });

  it("names the first pivot that is not positive, on any number of threads", () => {
    const A = matrixOf(denseFront("float64", 400), { dtype: "float64" });
    for (const row of [0, 37, 70]) {
      const spoiled = A.withDiagonal(A.diagonal().map((value: number, i: number) => (i === row ? -value : value)));
      const factor = () => cholesky(spoiled, { ordering: "natural" });
      forEachSetting(() => expectError(factor, "ERR_NOT_POSITIVE_DEFINITE", `row ${row} `), [1, 3]);
    }
  });
});
