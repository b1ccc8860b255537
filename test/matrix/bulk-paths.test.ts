// The paths that only many entries reach, against a Map from position to value.
import { coo, csr, fromDense, info, ll, readMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { range } from "../support/dense.js";
import { seeded } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import { ITYPES } from "../support/values.js";

type Triplet = [i: number, j: number, value: number];

function summed(triplets: Triplet[]) {
  const sums = new Map<string, Triplet>();
  for (const [i, j, value] of triplets) sums.set(`${i} ${j}`, [i, j, value + (sums.get(`${i} ${j}`)?.[2] ?? 0)]);
  return [...sums.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

const withoutZeros = (triplets: Triplet[]) => triplets.filter(([, , value]) => value !== 0);

function arraysOf(triplets: Triplet[]) {
  const [row, col, data] = range(3).map((field) => triplets.map((triplet) => triplet[field]));
  return { row, col, data };
}

/** Gives a check, so that the expected arrays are made once for all settings. */
function checkerFor(expected: Triplet[]) {
  const { row, col, data } = arraysOf(expected);
  return (A: any) => {
    const { shape, indptr, indices, data: values } = A.format === "csr" ? A : A.toCSR();
    // Sharing is refused unless the rows are sorted.
    const found = csr({ shape, indptr, indices, data: values, copy: false }).find();
    const wrong = data.findIndex(
      (value, k) => Number(found.row[k]) !== row[k] || Number(found.col[k]) !== col[k] || found.data[k] !== value,
    );
    expect({ entries: found.data.length, wrong }).toEqual({ entries: data.length, wrong: -1 });
  };
}

const random = seeded(21);
const make = (count: number, position: (k: number) => number[]) =>
  range(count).map((k) => [...position(k), random(9) - 4] as Triplet);

const PATTERNS: Record<string, [number[], Triplet[]]> = {
  "a band": [[9000, 9000], make(70_000, () => [random(8900)].flatMap((i) => [i, i + random(100)]))],
  "scattered entries": [[3000, 9000], make(70_000, () => [random(3000), random(9000)])],
  "one column": [[70_000, 5], make(70_000, () => [random(70_000), 3])],
  "one long row among empty ones": [[50, 100_000], make(70_000, () => [17, random(100_000)])],
  "rows in order": [[700, 300], make(70_000, (k) => [Math.floor(k / 100), random(300)])],
  "rows in order but for the last entry": [[700, 300], make(70_000, (k) => [Math.floor((k % 69_999) / 100), k % 100])],
  "columns in order": [[900, 700], make(70_000, (k) => [random(900), Math.floor(k / 100)])],
  "a lower and an upper corner": [[4000, 4000], make(70_000, (k) => [random(100) + (k % 2) * 3900, random(4000)])],
};

describe.each(Object.entries(PATTERNS))("%s", (_name, [shape, triplets]) => {
  it("is sorted, read, transposed and pruned", () => {
    const sums = summed(triplets);
    const [isWhole, isPruned] = [sums, withoutZeros(sums)].map(checkerFor);
    const isTransposed = checkerFor(summed(sums.map(([i, j, value]) => [j, i, value])));
    const head = `%%MatrixMarket matrix coordinate real general\n${shape.join(" ")} ${triplets.length}\n`;
    const file = Buffer.from(head + triplets.map(([i, j, value]) => `${i + 1} ${j + 1} ${value}\n`).join(""));
    const arrays = arraysOf(triplets);
    let turn = 0;
    forEachSetting(() => {
      const itype = ITYPES[turn++ % 2];
      const A = coo({ shape, ...arrays, itype }).toCSR();
      isWhole(A);
      isWhole(readMatrix(file, { itype }));
      isTransposed(A.T);
      isPruned(A.prune());
    });
  });
});

it.each([2 ** 11, 2 ** 11 + 1, 2 ** 22 + 1, 2 ** 31 - 1, 2 ** 52])("sorts rows whose columns span %d", (cols) => {
  const triplets = make(5000, (k) => [
    random(7),
    k < 2 ? k * (cols - 1) : (random(2 ** 26) * 2 ** 26 + random(2 ** 26)) % cols,
  ]);
  checkerFor(summed(triplets))(coo({ shape: [7, cols], ...arraysOf(triplets) }));
});

it.each([2 ** 19, 2 ** 19 + 1, 2 ** 20 + 2 ** 19])("transposes %d scattered or banded entries", (count) => {
  for (const spread of [30_011, 1]) {
    const row = new Int32Array(count).map((_, k) => k / 8);
    const col = row.map((i, k) => ((i + 3 * (k % 8)) * spread) % 200_003);
    const data = Float64Array.from(row).map((i, k) => i * 2 ** 20 + col[k]); // Each value names its position.
    const {
      shape,
      indptr,
      indices,
      data: values,
    } = coo({ shape: [200_003, 200_003], row, col, data })
      .toCSR()
      .T.toCSR();
    const found = csr({ shape, indptr, indices, data: values, copy: false }).find();
    const wrong = found.data.findIndex((value, k) => value !== Number(found.col[k]) * 2 ** 20 + Number(found.row[k]));
    expect([found.data.length, wrong]).toEqual([count, -1]);
  }
});

it("sums duplicates in the order given", () => {
  const values = [2 ** 60, 1, -(2 ** 60), 1];
  const triplets = range(80_000).map(
    (k): Triplet => [(k * 7) % 200, (k % 20_000) * 31, values[Math.floor(k / 20_000)]],
  );
  const sums = summed(triplets);
  expect(sums[0][2]).toBe(1);
  forEachSetting(() => checkerFor(sums)(coo({ shape: [200, 620_000], ...arraysOf(triplets) })), [3]);
});

it.each([1023, 1024, 1025])("drops the zeros of dense rows of %d, wherever they lie", (cols) => {
  const isZero = (i: number) => i % 5 === 0 || i > 36 || random(3) === 0;
  const rows = range(40).map((i) => range(cols).map((j) => (isZero(i) ? 0 : j + 1)));
  const check = checkerFor(withoutZeros(rows.flatMap((row, i) => row.map((value, j): Triplet => [i, j, value]))));
  forEachSetting(() => check(fromDense(rows)));
});

it.runIf(info().longDoubleBits === 64)("leaves no stale bytes in the padding of long doubles", () => {
  const row = new Int32Array(600_000).map((_, k) => k / 6);
  const col = row.map((_, k) => (k * 30_011) % 100_003);
  const data = new Float64Array(row.length).fill(-1 / 3);
  for (const dtype of ["float64", "float64", "float128"] as const) {
    const { buffer } = coo({ shape: [100_003, 100_003], row, col, data, dtype })
      .toCSC()
      .toCSR().data;
    if (dtype === "float128") expect(new Uint16Array(buffer).findIndex((word, k) => k % 8 >= 5 && word)).toBe(-1);
  }
});

describe("a long run of additions to an LL matrix", () => {
  const shape = [400, 400];
  const additions = (count: number) => make(count, () => [random(400), random(400)]);
  const addAll = (L: any, triplets: Triplet[]) => {
    for (const [i, j, value] of triplets) L.addAt(i, j, value);
  };

  it.each([2047, 2048, 2049, 4096, 150_000])("of %d gives the sums, with or without their zeros", (count) => {
    const triplets = additions(count);
    for (const storeZeros of [false, true]) {
      const L = ll({ shape, storeZeros });
      addAll(L, triplets);
      checkerFor(storeZeros ? summed(triplets) : withoutZeros(summed(triplets)))(L);
    }
  });

  // Each is also done after a `get` between all additions, so that none ever waits.
  it.each<[string, (L: any, earlier: any) => unknown]>([
    ["nnz", (L) => L.nnz],
    ["get", (L) => range(400).map((i) => L.get(i, i))],
    ["set", (L) => range(400).map((i) => L.set(i, 7, 1))],
    ["put", (L) => L.put(range(400), range(400), 3)],
    ["clear of a row", (L) => L.clear(5)],
    ["clear", (L) => L.clear({ step: 2 })],
    ["resize", (L) => L.resize([300, 200])],
    ["storeZeros", (L) => Object.assign(L, { storeZeros: true }).nnz],
    ["a view made before", (_, view) => view.toCSR().data],
    ["addBlock", (L) => L.addBlock([1, 9], [3, 2], [1, 2, 3, 4])],
    [
      "addTriplets",
      (L) =>
        L.addTriplets(
          range(3000).map((k) => k % 400),
          range(3000).fill(2),
          1,
        ),
    ],
  ])("is seen by %s", (_name, use) => {
    const [first, second] = [additions(500), additions(9000)];
    const [waiting, eager] = [false, true].map((isEager) => {
      const L = ll({ shape });
      const view = L.view({ stop: 50 });
      addAll(L, first);
      L.clear(3);
      view.toCSR();
      for (const [i, j, value] of second) {
        L.addAt(i, j, value);
        if (isEager) L.get(i, j);
      }
      return [use(L, view), L.toCSR().find()];
    });
    expect(waiting).toEqual(eager);
  });

  it("may come in blocks", () => {
    const L = ll({ shape });
    const triplets = range(9000).flatMap(() => {
      const nodes = range(3).map(() => random(400));
      const block = nodes.flatMap((i) => nodes.map((j): Triplet => [i, j, random(9) - 4]));
      L.addBlock(nodes, nodes, Float64Array.from(arraysOf(block).data));
      return block;
    });
    checkerFor(withoutZeros(summed(triplets)))(L);
  });
});
