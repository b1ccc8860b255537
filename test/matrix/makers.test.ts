import {
  arrowhead,
  block,
  blockDiag,
  csc,
  dense,
  diags,
  eye,
  fromDense,
  hstack,
  kron,
  linearFill,
  permutation,
  random as randomSparse,
  vstack,
} from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices, randomMatrix } from "../support/arbitraries.js";
import { c, type Dense, tabulate, times, ZERO } from "../support/dense.js";
import { expectError, expectMatrix, TYPE_PAIRS } from "../support/values.js";

const real = (rows: number[][]) => tabulate(rows.length, rows[0].length, (i, j) => c(rows[i][j]));

function placed(rows: number, cols: number, ...blocks: [Dense, number, number][]) {
  return tabulate(
    rows,
    cols,
    (i, j) => blocks.map(([a, top, left]) => a.at[i - top]?.[j - left]).find(Boolean) ?? ZERO,
  );
}

it.each(TYPE_PAIRS)("makes the known patterns in $dtype with $itype", (types) => {
  const made = [
    [
      eye(2, types),
      [
        [1, 0],
        [0, 1],
      ],
    ],
    [
      eye([2, 3], { ...types, k: 1 }),
      [
        [0, 1, 0],
        [0, 0, 1],
      ],
    ],
    [
      diags(
        [
          [1, 2, 3],
          [4, 5],
        ],
        [0, -1],
        types,
      ),
      [
        [1, 0, 0],
        [4, 2, 0],
        [0, 5, 3],
      ],
    ],
    [
      diags([1, 2], 1, types),
      [
        [0, 1, 0],
        [0, 0, 2],
        [0, 0, 0],
      ],
    ],
    [
      diags([7, 8, [1, 2, 3]], [-1, 0, 1], { ...types, shape: [2, 3] }),
      [
        [8, 1, 0],
        [7, 8, 2],
      ],
    ],
    [
      permutation([2, 0, 1], types),
      [
        [0, 0, 1],
        [1, 0, 0],
        [0, 1, 0],
      ],
    ],
    [
      arrowhead(3, 5, types),
      [
        [5, 5, 5],
        [5, 5, 0],
        [5, 0, 5],
      ],
    ],
    [
      linearFill([2, 2], { ...types, first: 0, step: 3 }),
      [
        [0, 3],
        [6, 9],
      ],
    ],
    [
      fromDense([Uint8Array.of(1, 0), [0, 2]], types),
      [
        [1, 0],
        [0, 2],
      ],
    ],
    [
      csc({ ...types, shape: [2, 3], indptr: [0, 2, 2, 3], indices: [1, 0, 0], data: [1, 2, 3] }),
      [
        [2, 0, 3],
        [1, 0, 0],
      ],
    ],
  ] as [any, number[][]][];
  for (const [A, rows] of made) {
    expectMatrix(A, real(rows));
    expect(A).toMatchObject(types);
  }
});

it("takes the dtype from the data, and makes empty matrices", () => {
  const made = [
    diags([Float32Array.of(1, 2), [3]], [0, 1]),
    diags([1n, 2n]),
    arrowhead(2, c(0, 1)),
    linearFill([1, 1], { first: 1n }),
    fromDense([Int32Array.of(1)]),
  ];
  expect(made.map(({ dtype }) => dtype)).toEqual(["float32", "int64", "complex128", "int64", "int32"]);
  const empty = [
    eye(0),
    diags([]),
    permutation([]),
    arrowhead(0),
    linearFill([0, 3]),
    randomSparse([3, 0]),
    fromDense([]),
    fromDense([[], []]),
  ];
  expect(empty.map(({ shape }) => shape.join())).toEqual(["0,0", "0,0", "0,0", "0,0", "0,3", "3,0", "0,0", "2,0"]);
});

it("builds from blocks", () => {
  forMatrices(({ A, dense: a, dtype, rows, cols, random }) => {
    const [m, n] = [random(4), random(4)];
    const [right, below, corner] = [
      [rows, n],
      [m, cols],
      [m, n],
    ].map(([p, q]) => randomMatrix(random, dtype, p, q));
    const b = corner.dense;
    expectMatrix(hstack([A, right.A]), placed(rows, cols + n, [a, 0, 0], [right.dense, 0, cols]));
    expectMatrix(vstack([A, below.A]), placed(rows + m, cols, [a, 0, 0], [below.dense, rows, 0]));
    expectMatrix(blockDiag([A, corner.A]), placed(rows + m, cols + n, [a, 0, 0], [b, rows, cols]));
    expectMatrix(
      block([
        [A, right.A],
        [below.A, null],
      ]),
      placed(rows + m, cols + n, [a, 0, 0], [right.dense, 0, cols], [below.dense, rows, 0]),
    );
    expectMatrix(
      kron(A, corner.A),
      tabulate(rows * m, cols * n, (i, j) => times(a.at[Math.floor(i / m)][Math.floor(j / n)], b.at[i % m][j % n])),
    );
  });
  expect(hstack([eye(1, { dtype: "int32" }), eye(1, { dtype: "float32", itype: "int64" })])).toMatchObject({
    dtype: "float64",
    itype: "int64",
  });
});

describe("random", () => {
  it.each([0, 0.05, 0.2, 0.7, 1])("has exactly the entries of the density %d, evenly spread", (density) => {
    const A = randomSparse([200, 300], { density, seed: 1 });
    expect([A.nnz, A.countNonzero()]).toEqual(Array(2).fill(Math.round(density * 60_000)));
    expect(Math.abs(A.slice({ stop: 100 }, { stop: 150 }).nnz - A.nnz / 4)).toBeLessThanOrEqual(2 * Math.sqrt(A.nnz));
    expect(A.mean()).toBeCloseTo(density / 2, 2);
  });

  it.each(TYPE_PAIRS)("depends on the seed alone, in $dtype with $itype", (types) => {
    const [A, same, other] = [5, 5, 6].map((seed) => randomSparse([9, 9], { ...types, density: 0.1, seed }));
    expect([A.equals(same), A.equals(other), A.countNonzero(), A.dtype, A.itype]).toEqual([
      true,
      false,
      8,
      types.dtype,
      types.itype,
    ]);
  });
});

it("makes dense matrices in either order", () => {
  const data = Float32Array.of(1, 2, 3, 4, 5, 6);
  const [copied, shared] = [
    dense({ shape: [2, 3], data }),
    dense({ shape: [2, 3], data, order: "column", copy: false }),
  ];
  shared.set(1, 0, 9);
  expect([copied.toArray(), shared.toArray(), shared.get(0, 2), data[1]]).toEqual([
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
    [
      [1, 3, 5],
      [9, 4, 6],
    ],
    5,
    9,
  ]);
  expect(dense({ shape: [1, 2], dtype: "int64" }).toArray()).toEqual([[0n, 0n]]);
});

it.each([
  [() => eye(-1), "ERR_SHAPE", "eye: n is -1"],
  [() => eye(2, { type: "int32" } as any), "ERR_ARGUMENT", 'unknown option "type"'],
  [() => diags([[1, 2], [3]], [0]), "ERR_SHAPE", "2 diagonals, but 1 offsets"],
  [() => diags([[1], [2]], [0, 0]), "ERR_ARGUMENT", "the offset 0 appears twice"],
  [() => diags([1, 2], 0, { shape: [3, 3] }), "ERR_SHAPE", "has 2 values"],
  [() => diags([1], [5], { shape: [3, 3] }), "ERR_SHAPE", "the offset 5 is outside"],
  [() => permutation([1, 1]), "ERR_ARGUMENT", "appears twice"],
  [() => arrowhead(2, 0.5, { dtype: "int32" }), "ERR_TYPE", "int32 cannot hold"],
  [() => randomSparse([2, 2], { density: 2 }), "ERR_ARGUMENT", "density is 2"],
  [() => fromDense([[1, 2], [3]]), "ERR_SHAPE", "row 1 has 1 value, but row 0 has 2"],
  [() => fromDense([1, 2] as any), "ERR_TYPE", "rows[0] is 1"],
  [() => fromDense([[1]], { format: "bsr" as any }), "ERR_ARGUMENT", 'format is "bsr"'],
  [() => dense({ shape: [2, 2], data: [1] }), "ERR_SHAPE", "data has 1 value"],
  [() => dense({ shape: [2, 2] }).get(2, 0), "ERR_INDEX", "the row is 2"],
  [() => hstack([eye(2), eye(3)]), "ERR_SHAPE", "list[1] is 3 × 3, but list[0] is 2 × 2"],
  [() => vstack([]), "ERR_ARGUMENT", "not empty"],
  [() => block([[eye(1), null], [eye(1)]]), "ERR_SHAPE", "rows[1] has 1 block"],
  [() => block([[null]]), "ERR_SHAPE", "every block is null"],
  [() => kron(eye(1).scale(0.5), eye(1), { dtype: "int32" }), "ERR_TYPE", "int32 cannot hold"],
] as [() => unknown, string, string][])("refuses bad input %#", (make, code, message) => {
  expectError(make, code, message);
});
