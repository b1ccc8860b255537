import { constants, deflateSync, gzipSync } from "node:zlib";
import { coo, dense, encodeMatrix, fromDense, readDense, readHeader, readMatrix, readVector, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { tar } from "../support/archives.js";
import { contentsOf } from "../support/contents.js";
import { range } from "../support/dense.js";
import { CLASSES, COMPLEX, LOGICAL, MatlabWriter, STORAGES } from "../support/matlab.js";
import { DTYPES, expectError } from "../support/values.js";

const rowsWith = (first: number) => [
  [first, 0, 0],
  [2, 0, 3],
];
const firstOf = (file: Uint8Array, member?: string) => readMatrix(file, { member }).get(0, 0);

describe.each([true, false])("with isLittleEndian = %s", (isLittleEndian) => {
  const m = new MatlabWriter(isLittleEndian);

  it.each(STORAGES)("version 5 reads doubles that are stored as %s", (type) => {
    const first = type.startsWith("u") ? 200 : -100;
    for (const wrap of [(bytes: Buffer) => bytes, (bytes: Buffer) => m.compressed(bytes)]) {
      const sparse = m.file(wrap(m.sparse("A", 0, 0, m.numbers(type, [first, 2, 3]))));
      expect(readMatrix(sparse, { dtype: "float64" }).toArray()).toEqual(rowsWith(first));

      const full = m.file(wrap(m.array("A", CLASSES.double, [2, 3], m.numbers(type, [first, 2, 0, 0, 0, 3]))));
      expect([readDense(full).dtype, readDense(full).toArray()]).toEqual(["float64", rowsWith(first)]);
    }
  });

  it("gives each class its dtype", () => {
    const dtypeOf = (type: keyof typeof CLASSES) =>
      readDense(m.file(m.array("x", CLASSES[type], [1, 1], m.numbers("uint8", [7])))).dtype;
    expect(STORAGES.map(dtypeOf).join(" ")).toBe(
      "float64 float64 float64 float64 int32 uint32 float32 float64 int64 uint64",
    );

    const large = m.numbers("int64", [2n ** 53n + 1n, 2, 3]);
    expect(firstOf(m.file(m.sparse("A", 0, 0, large)))).toBe(2n ** 53n + 1n);
    expectError(() => firstOf(m.file(m.sparse("A", 0, COMPLEX, large, large))), "ERR_FORMAT", "9007199254740993");
  });

  it("reads complex and logical arrays", () => {
    const complex = m.file(m.sparse("A", 0, COMPLEX, m.numbers("double", [0.5, 2, 3]), m.numbers("int8", [-1, 0, 4])));
    expect([firstOf(complex), readMatrix(complex).get(1, 2)]).toEqual([
      { re: 0.5, im: -1 },
      { re: 3, im: 4 },
    ]);

    // The second is as MATLAB writes it: bytes, which are called doubles.
    for (const values of [
      m.numbers("uint8", [1, 1, 1]),
      m.element(9, Buffer.of(1, 1, 1)),
      m.numbers("double", [1, 1, 1]),
    ])
      expect([...readMatrix(m.file(m.sparse("A", 0, LOGICAL, values))).data]).toEqual([1, 1, 1]);
  });

  it("reads a sparse logical array that has the class uint8, as Octave writes it", () => {
    const parts = [m.numbers("int32", [1]), m.numbers("int32", [0, 0, 1]), m.numbers("double", [1])];
    expect(readMatrix(m.file(m.array("A", CLASSES.uint8 | LOGICAL, [2, 2], ...parts))).get(1, 1)).toBe(1);

    const full = m.array("A", CLASSES.uint8 | LOGICAL, [1, 2], m.numbers("uint8", [0, 1]));
    expect(readDense(m.file(full)).toArray()).toEqual([[0, 1]]);
  });

  it("ignores the room that a sparse array has reserved", () => {
    const pattern = [m.numbers("int32", [0, 1, 1, 99, -5]), m.numbers("int32", [0, 2, 2, 3])];
    for (const values of [
      [1, 2, 3],
      [1, 2, 3, 8, 9],
    ]) {
      const file = m.file(m.array("A", CLASSES.sparse, [2, 3], ...pattern, m.numbers("double", values)));
      expect([readHeader(file).entries, readMatrix(file).toArray()]).toEqual([3, rowsWith(1)]);
    }
  });

  it("finds the only sparse matrix among all that is not read", () => {
    const opaque = m.element(
      14,
      Buffer.concat([m.numbers("uint32", [CLASSES.opaque, 0]), m.text("s"), m.text("MCOS")]),
    );
    const others = [
      m.array("t", CLASSES.char, [1, 2], m.element(16, Buffer.from("hi"))),
      m.array("f", CLASSES.handle, [1, 1], m.sparse("", 7)),
      m.array("o", CLASSES.object, [1, 1], m.text("inline")),
      opaque,
      m.dense("cube", [1, 2, 2], [1, 2, 3, 4]),
      m.dense("b", [2, 1], [8, 9]),
      m.array("", CLASSES.uint8, [1, 3], m.numbers("uint8", [1, 2, 3])),
    ];
    const nested = m.struct("s2", ["empty", "c"], m.element(14, Buffer.of()), m.cell("", [opaque, m.sparse("", 5)]));
    const file = m.file(...others.map((variable) => m.compressed(variable)), nested, ...others);

    for (const bytes of [file, gzipSync(file), tar(["README", "words"], ["a.mat", file])]) {
      expect([readMatrix(bytes).toArray(), readDense(bytes).toArray()]).toEqual([rowsWith(5), rowsWith(5)]);
      expect([...readVector(bytes)]).toEqual([8, 9]);
    }
    expect(firstOf(file, "s2.c{2}")).toBe(5);
    expectError(() => firstOf(file, "s"), "ERR_FORMAT", 'has an object in "s", which is not a matrix');
    expectError(() => firstOf(file, "s2"), "ERR_FORMAT", /has a struct.*s2\.c\{2\}/);
    expectError(() => firstOf(file, "cube"), "ERR_FORMAT", "3-D");
    expectError(() => firstOf(file, "z"), "ERR_FORMAT", 'no variable "z"; it holds cube, b');
    expectError(() => firstOf(m.file(others[0])), "ERR_FORMAT", "no matrix; it holds t (text)");
  });

  it("lets member choose among several", () => {
    const file = m.file(m.sparse("K", 4), m.compressed(m.struct("runs", ["M"], m.sparse("", 5), m.sparse("", 6))));
    expectError(() => firstOf(file), "ERR_FORMAT", "holds K, runs(1).M, runs(2).M; choose one with { member }");
    expect([firstOf(file, "K"), firstOf(file, "runs(2).M")]).toEqual([4, 6]);

    const problem = m.file(m.struct("Problem", ["Zeros", "A"], m.sparse("", 1), m.sparse("", 7)));
    expect([firstOf(problem), firstOf(problem, "Problem.Zeros")]).toEqual([7, 1]);
  });

  it("reads version 4", () => {
    const text = m.version4("t", 1, [1, 2], [104, 105]);
    const sparse = m.version4("A", 2, [4, 3], [1, 2, 2, 2, 1, 1, 3, 3, 1.5, 2, 3, 0]);
    const file = Buffer.concat([text, sparse, m.version4("b", 0, [1, 2], [-8, 9], "int16")]);
    expect([readMatrix(file).toArray(), [...readVector(file)]]).toEqual([rowsWith(1.5), [-8, 9]]);
    expect(readHeader(file)).toMatchObject({ format: "mat", shape: [2, 3], entries: 3 });

    expect(firstOf(m.version4("A", 2, [2, 4], [1, 2, 1, 2, 5, 0, 6, 0]))).toEqual({ re: 5, im: 6 });
    expect(readDense(m.version4("z", 0, [1, 2], [1, 2, 3, 4], "single")).get(0, 1)).toEqual({ re: 2, im: 4 });
    expectError(
      () => firstOf(m.version4("A", 2, [2, 3], [3, 2, 1, 2, 5, 0])),
      "ERR_FORMAT",
      "row 3, outside the 2 rows",
    );
    expectError(
      () => firstOf(file.subarray(0, -1)),
      "ERR_FORMAT",
      `at byte ${text.length + sparse.length}; is it cut off?`,
    );
  });
});

describe("a broken .mat file", () => {
  const m = new MatlabWriter();
  const sparse = (sizes: number[], indices: number[], pointers: number[], values: number[]) =>
    m.file(
      m.array(
        "A",
        CLASSES.sparse,
        sizes,
        m.numbers("int32", indices),
        m.numbers("int32", pointers),
        m.numbers("double", values),
      ),
    );

  it("is refused wherever it is cut off", () => {
    for (const file of [m.file(m.sparse("A")), m.file(m.compressed(m.sparse("A")))])
      for (const length of range(file.length - 20))
        expectError(() => readMatrix(file.subarray(0, 20 + length)), "ERR_FORMAT");
  });

  it.each([
    [sparse([2, 1], [2], [0, 1], [1]), "outside the 2 rows"],
    [sparse([2, 2], [0], [0, 2, 1], [1]), "not be below the one before it"],
    [sparse([2, 1], [0], [0, 2], [1]), "byte 128 declares 2 entries, but has 1 row indices"],
    [sparse([2, 1], [0, 1], [0, 2], [1]), "has 2 entries, but 1 value"],
    [sparse([2, 2 ** 27], [0], [0, 1], [1]), "has 134217728 columns, but 2 column pointers"],
    [sparse([-2, 1], [0], [0, 1], [1]), "declares the sizes [-2, 1]"],
    [m.file(m.dense("A", [40_000, 40_000], [1])), "is 40000 × 40000, but has 1 value"],
    [m.file(m.array("A", CLASSES.int32, [1, 1], m.numbers("double", [0.5]))), "must be of type int32, but one is 0.5"],
    [m.file(m.array("c", CLASSES.cell, [1, 999])), "ends before all its parts have come"],
    [m.file(m.compressed(m.compressed(m.sparse("A")))), "unpacks to type 15"],
    [m.file(m.compressed(Buffer.concat([m.sparse("A"), Buffer.alloc(1 << 22)]))), "unpacks to more than"],
    [m.file(m.packed(deflateSync(m.sparse("A"), { level: 0 }).fill(7, 110, 111))), "damaged compressed data"],
    [m.file(range(70).reduce((inner) => m.cell("c", [inner]), m.sparse(""))), "more than 64 deep"],
    [m.file(), "holds no variable"],
    [
      m.file().fill(2, 125, 126),
      "version 7.3, which is HDF5 and is not read; load it in MATLAB, and save it again with save('name.mat', '-v7')",
    ],
  ])("is refused (%#)", (file, message) => {
    expectError(() => readMatrix(file), "ERR_FORMAT", message);
  });

  it("is refused past the limits", () => {
    expectError(() => readMatrix(sparse([2 ** 31 - 1, 1], [0], [0, 1], [1])), "ERR_LIMIT", "dimension");
    expectError(() => readMatrix(m.file(m.dense("A", [1e6, 1e6], [1]))), "ERR_LIMIT", "entries");

    const zeros = m.file(m.compressed(m.dense("A", [1, 9999], Array(9999).fill(0))));
    expectError(() => readMatrix(zeros, { limits: { bytes: 9999 } }), "ERR_LIMIT", "bytes");

    const cells = m.cell("", Array(1000).fill(m.element(14, Buffer.of())));
    expectError(() => readMatrix(m.file(m.compressed(m.cell("c", Array(300).fill(cells))))), "ERR_LIMIT", "too many");
  });

  it("is not one with a long list of labels", () => {
    const file = m.file(
      m.cell("names", [...Array(1000).fill(m.dense("", [1, 1], [1])), m.sparse("", 6)]),
      m.sparse("A", 4),
    );
    expect([firstOf(file), firstOf(file, "names{1001}")]).toEqual([4, 6]);
  });

  it("is not one whose zlib stream is left open", () => {
    expect(firstOf(m.file(m.packed(deflateSync(m.sparse("A", 4), { finishFlush: constants.Z_SYNC_FLUSH }))))).toBe(4);
  });
});

describe("writing a .mat file", () => {
  const mat = (value: any, options = {}) => encodeMatrix(value, { format: "mat", ...options });

  it("gives the bytes of the specification", () => {
    const m = new MatlabWriter();
    const written = Buffer.from(
      mat(fromDense(rowsWith(1)), { compressionLevel: 0, comment: "Platform:\nnone", member: "stiff" }),
    );
    const expected = m.file(m.sparse("stiff")).fill(0, 116, 124).fill(3, 148, 149);
    expect(written.toString("hex")).toBe(expected.toString("hex"));
    expect(readHeader(written).comments).toEqual(["Platform: none"]);
  });

  it.each(DTYPES)("keeps the values of %s", (dtype: any) => {
    const values: any = vector(dtype, dtype.startsWith("complex") ? [{ re: 1, im: -2 }, 2, 3, 4] : [1, 2, 3, 4]);
    const A = coo({ shape: [3, 3], row: [0, 1, 2, 2], col: [0, 0, 1, 2], data: values, symmetry: "symmetric" });
    for (const B of [
      A,
      A.tril().H,
      A.tril().toCSC(),
      coo({ shape: [0, 2], row: [], col: [], data: values.slice(0, 0) }),
    ])
      expect(contentsOf(readMatrix(mat(B), { dtype }).toArray())).toBe(contentsOf(B.toArray()));

    const X = dense({ shape: [2, 2], data: values });
    expect(contentsOf(readDense(mat(X), { dtype }))).toBe(contentsOf(X));
    expect(contentsOf(readVector(mat(values), { member: "b", dtype }))).toBe(contentsOf(values));
  });

  it("refuses what the format cannot hold", () => {
    const large = vector("int64", [2n ** 53n + 1n]);
    expect(readVector(mat(large)).at(0)).toBe(2n ** 53n + 1n);
    expectError(() => mat(fromDense([large])), "ERR_TYPE", "not exact in the doubles of a MATLAB file");
    for (const shape of [
      [2 ** 31, 1],
      [1, 2 ** 29],
    ])
      expectError(() => mat(coo({ shape, row: [], col: [], data: [] })), "ERR_LIMIT", "less than 2 GiB");
    expectError(() => mat([1], { member: "a.b" }), "ERR_ARGUMENT", "a letter and then");
    expectError(() => encodeMatrix([1], { member: "a" }), "ERR_ARGUMENT", "only a .mat file");
  });
});
