import type { Command } from "commander";
import type { FileFormat } from "../io/options.js";
import { storeOf } from "../matrix/classes/store-of.js";
import type { Csr } from "../matrix/csr.js";
import { wholeRows } from "../matrix/operand.js";
import { loadAndTell, matrixOf } from "./files.js";
import { formatBytes, formatCount, formatFacts, report } from "./output.js";
import { type ReadFlags, withReadFlags } from "./read-flags.js";

const FORMAT_NAMES: Readonly<Record<FileFormat, string>> = {
  mtx: "Matrix Market",
  rb: "Rutherford-Boeing",
  hb: "Harwell-Boeing",
  npz: "NumPy archive",
  npy: "NumPy array",
  csv: "CSV",
  tsv: "TSV",
  txt: "space-separated text",
  petsc: "PETSc binary",
  octave: "Octave text",
  mat: "MATLAB",
  metis: "METIS",
  dimacs: "DIMACS",
  libsvm: "LIBSVM",
  edges: "labelled edge list",
};
const COMMENT_LINES = 15;

interface RowFacts {
  readonly rowLengths: { least: number; most: number };
  readonly emptyRows: number;
}

function surveyRows({ rows, indptr }: Csr): RowFacts {
  const rowLengths = { least: rows > 0 ? Infinity : 0, most: 0 };
  let emptyRows = 0;
  for (let i = 0; i < rows; i++) {
    const [begin, end] = [Number(indptr[i]), Number(indptr[i + 1])];
    rowLengths.least = Math.min(rowLengths.least, end - begin);
    rowLengths.most = Math.max(rowLengths.most, end - begin);
    if (begin === end) emptyRows++;
  }
  return { rowLengths, emptyRows };
}

function info(file: string, flags: ReadFlags): void {
  const loaded = loadAndTell(file, flags);
  const { header } = loaded;
  const A = matrixOf(loaded);
  const whole = wholeRows(storeOf("info", A).operand());
  const [nnz, [rows, cols]] = [whole.indices.length, A.shape];
  const { rowLengths, emptyRows } = surveyRows(whole);
  const bandwidth = A.bandwidth();
  const density = nnz === 0 ? 0 : nnz / rows / cols;
  const bytes = whole.indptr.byteLength + whole.indices.byteLength + whole.data.byteLength;
  const isSymmetric = A.isSymmetric();
  const isHermitian = header.field === "complex" ? A.isHermitian() : isSymmetric;
  const facts = {
    nnz,
    dtype: A.dtype,
    itype: A.itype,
    density,
    isSymmetric,
    isHermitian,
    rowLengths,
    emptyRows,
    bandwidth,
    bytes,
  };
  const more = header.comments.length - COMMENT_LINES;
  report(flags.json, { file: loaded.file, ...header, ...facts }, () =>
    formatFacts({
      File: loaded.file,
      Format: `${FORMAT_NAMES[header.format]}, ${header.layout}, ${header.field}, ${header.symmetry}`,
      Shape: `${rows} × ${cols}`,
      Entries: `${formatCount(nnz)}${nnz === header.entries ? "" : ` (${formatCount(header.entries)} in the file)`}, ${Number((100 * density).toPrecision(3))}% of the matrix`,
      Rows: `${formatCount(rowLengths.least)} to ${formatCount(rowLengths.most)} entries each${emptyRows ? `; ${formatCount(emptyRows)} empty` : ""}`,
      Bandwidth: `${formatCount(bandwidth.lower)} below the diagonal, ${formatCount(bandwidth.upper)} above`,
      Values: `${A.dtype}, ${isSymmetric ? "symmetric" : isHermitian ? "Hermitian" : "not symmetric"}`,
      Memory: `${formatBytes(bytes)} as CSR`,
      Comments: [...header.comments.slice(0, COMMENT_LINES), ...(more > 0 ? [`… and ${more} more lines`] : [])].join(
        "\n",
      ),
    }),
  );
}

export function addInfo(program: Command): void {
  withReadFlags(program.command("info").description("describe the matrix in a file").argument("<file>")).action(info);
}
