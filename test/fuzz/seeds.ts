// Small files of our own, in every format and dialect, for the fuzzers to start from.
import { dense, encodeMatrix, fromDense } from "nonzeros";
import { npy } from "../support/archives.js";
import { COMPLEX, LOGICAL, MatlabWriter } from "../support/matlab.js";
import { fileOf } from "../support/text.js";

const ROWS = [
  [4, 0.5, 0],
  [0.5, -3e-7, 1],
  [0, 1, 12345.678],
];
const A = fromDense(ROWS);
export const MATRICES = [
  A,
  A.toCSC(),
  A.toCOO(),
  A.toLL(),
  A.withSymmetry("symmetric"),
  A.astype("complex64"),
  A.astype("int64", { itype: "int64" }),
  A.astype("float128"),
];
const WRITTEN = [...MATRICES, dense({ shape: [3, 3], data: ROWS.flat() }), Float64Array.from(ROWS[1])];

const columns = (...fields: [string | number, number][]) =>
  fields.map(([text, width]) => String(text).padStart(width)).join("");
const counts = (...numbers: number[]) => columns(...numbers.map((n): [number, number] => [n, 14]));

const HARWELL_BOEING = [
  "A title".padEnd(72) + "KEY".padEnd(8),
  counts(4, 1, 1, 1, 1),
  `${"RUA".padEnd(14)}${counts(2, 2, 3, 0)}`,
  `${"(3I2)".padEnd(16)}${"(3I1)".padEnd(16)}${"(1P,3D10.2)".padEnd(20)}(2F5.1)`,
  `${"F".padEnd(14)}${counts(1, 0)}`,
  " 1 3 4",
  "122",
  "  1.50D+00 -2.00-101      1234",
  "  1.0  2.0\n",
].join("\n");

const TEXTS = [
  "MM coordinate pattern skew-symmetric / % A comment / 3 3 2 / 2 1 / 3 2",
  "MM array complex hermitian / 2 2 / 1 0 / 2 -1 / inf 0",
  "MM coordinate integer general\r / 2 2 2\r / 1 1 9007199254740993\r / 2.0 +2 -1D3\r / ",
  '\ufeffTitle;; / Value;Row;Col / 1,5;1;1 / ;; / "-2";2;1 / ',
  '"",source,target,weight / "a",0,1,0.12345678901234567890123 / "b",2,0,\u22121e-400 # Small / ',
  "# Nodes: 3 / 0\t1 / 2\t0",
];

export const FILES: Buffer[] = [
  ...["mtx", "rb", "csv", "tsv", "petsc", "npz"].flatMap((format: any) =>
    WRITTEN.filter((M: any) => (format !== "rb" || M.format) && (format !== "petsc" || !M.order)).map((M) =>
      Buffer.from(encodeMatrix(M, { format, compressionLevel: format === "npz" ? 0 : undefined })),
    ),
  ),
  ...TEXTS.map(fileOf),
  Buffer.from(`\ufeff${fileOf(TEXTS[0])}`, "utf16le"),
  Buffer.from(HARWELL_BOEING),
  npy(">f4", [2, 2], new Float32Array(4), true),
  npy("<i2", [3], Int16Array.of(1, 2, 3)),
];

const integers = (...values: number[]) => npy("<i4", [values.length], Int32Array.from(values));
const reals = (...shape: number[]) => npy("<f8", shape, new Float64Array(shape.reduce((a, b) => a * b)).fill(2));
const sparse = (format: string, arrays: Record<string, Buffer>) => ({
  format: npy("|S3", [], format),
  shape: integers(4, 4),
  ...arrays,
});

/** The members of .npz files, which are mutated before they get their checksums. */
export const ARCHIVES: Record<string, Buffer>[] = [
  sparse("csr", { indptr: integers(0, 1, 1, 3, 3), indices: integers(3, 2, 0), data: reals(3) }),
  sparse("csc", { indptr: integers(0, 1, 1, 3, 3), indices: integers(3, 0, 2), data: reals(3) }),
  sparse("coo", { row: integers(0, 3), col: integers(1, 1), data: reals(2) }),
  sparse("bsr", { indptr: integers(0, 1, 2), indices: integers(1, 0), data: reals(2, 2, 2) }),
  sparse("dia", { offsets: integers(-1, 2), data: reals(2, 4) }),
];

const matlabVariables = (m: MatlabWriter) => [
  m.sparse("A"),
  m.sparse("A", 0, COMPLEX, m.numbers("single", [1, 2, 3]), m.numbers("int16", [4, 5, 6])),
  m.sparse("A", 0, LOGICAL, m.numbers("uint8", [1, 1, 1])),
  m.dense("x", [2, 2], [1, 2, 3, 4]),
  m.struct("Problem", ["b", "c"], m.dense("", [2, 1], [1, 2]), m.cell("", [m.sparse("")])),
];

/** Variables of version 5, which are mutated before they are compressed. */
export const MATLAB_VARIABLES = matlabVariables(new MatlabWriter());

/** By the name of their format. */
export const FORMAT_FILES = {
  mat: [new MatlabWriter(true), new MatlabWriter(false)].flatMap((m) => [
    ...matlabVariables(m).map((variable) => m.file(variable)),
    m.file(m.compressed(m.sparse("A")), m.dense("b", [1, 1], [1])),
    m.version4("A", 2, [3, 3], [1, 2, 2, 1, 3, 3, 5, 6, 0]),
    m.version4("z", 0, [1, 2], [1, 2, 3, 4], "int16"),
  ]),
  libsvm: ["# A / +1 qid:2 1:0.5 7:-2e1 # B\r / -1 / 2 3:4", "1,2 0:1 4:2 /  2:1 / 3 1:9007199254740993"].map(fileOf),
  metis: [
    "% One edge, with a weight on each vertex / 2 1 10 / 1234567890 2 / 1234567890 1",
    "% A / 4 2 / 2 / 1 3 / 2 /  / ",
    "3 2 111 2\r / 1 7 0 2 5 / 1 8 0 1 5 3 6.5 / 1 9 0 2 6.5",
  ].map(fileOf),
  dimacs: [
    "c A / p max 4 2 / n 1 s / a 1 2 5 / a 4 3 0.5\r / ",
    "p min 3 2 / n 1 4 / a 1 2 0 9 -5 / a 2 3 1 8 6",
    "p edge 9 3 / e 1 2 / c A / e 2 1 / e 0 3",
  ].map(fileOf),
  edges: [
    "# Undirected graph / 116374117927631468606\t7 / 7\t7",
    'Title,,\r / Source,Target,Type,Weight / "Doe, ""J.""",Zo\u00eb ,Directed,"1,5" / a,#b,Directed,2',
    "a b {'weight': np.float64(2.5), 'n': 1} / b c {}",
    "% sym positive / % 2 3 3 / 1 2 1 99 / 3 2 4 99",
  ].map(fileOf),
};
