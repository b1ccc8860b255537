import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { info, readMatrix } from "nonzeros";
import { createProgram, runProgram } from "../lib/cli/program.js";
import { MATRICES, type Matrix } from "./matrices.js";
import { measure, measureFill, shareInputs, type Times } from "./measure.js";
import { measureMemory } from "./memory.js";
import { startPeers } from "./peer.js";
import { formatFill, formatMemory, formatTable } from "./report.js";
import { FILE_OPERATIONS } from "./rows/files.js";
import { MATRIX_OPERATIONS } from "./rows/matrices.js";
import type { Operation } from "./rows/operation.js";
import { PRODUCTS } from "./rows/products.js";
import { SOLVERS } from "./rows/solvers.js";

interface Options {
  readonly row: string;
  readonly matrix: string;
  readonly json?: string;
}

interface Subject {
  readonly name: string;
  make(): Matrix;
  takes(operation: Operation): boolean;
}

const OPERATIONS = { ...PRODUCTS, ...MATRIX_OPERATIONS, ...FILE_OPERATIONS, ...SOLVERS };

function suits(file: string, { onFiles = false }: Operation): boolean {
  return typeof onFiles === "function" ? onFiles(readMatrix(file, { dtype: "float64" })) : onFiles;
}

function subjectsFor(files: readonly string[]): Subject[] {
  if (files.length === 0) {
    return Object.entries(MATRICES).map(([name, make]) => ({
      name,
      make,
      takes: ({ matrices }) => matrices.includes(name),
    }));
  }
  return files.map((file) => ({
    name: basename(file),
    make: () => readMatrix(file, { dtype: "float64" }),
    takes: (operation) => suits(file, operation),
  }));
}

async function benchmark(files: string[], options: Options): Promise<void> {
  const matches = (pattern: string, name: string): boolean => new RegExp(`^(${pattern})$`).test(name);
  const machine = { cpu: cpus()[0]?.model, node: process.version, ...info() };
  console.log(
    `${machine.cpu}; ${machine.backend} back end, ${machine.simd}, ${machine.threads} threads. Ratio = peer's time ÷ ours.`,
  );
  const folder = mkdtempSync(join(tmpdir(), "nonzeros-bench-"));
  const peers = startPeers(folder);
  const results: Record<string, Record<string, Times>> = {};
  const memory: Record<string, Record<string, number>> = {};
  const fill: Record<string, Record<string, Times>> = {};
  try {
    for (const subject of subjectsFor(files).filter(({ name }) => matches(options.matrix, name))) {
      const rows = Object.entries(OPERATIONS).filter(
        ([name, operation]) => matches(options.row, name) && subject.takes(operation),
      );
      if (rows.length === 0) continue;
      if (process.stderr.isTTY) console.error(`Measuring ${subject.name}…`);
      const inputs = await shareInputs(subject.make(), folder, peers);
      for (const [name, operation] of rows) {
        results[name] = { ...results[name], [subject.name]: await measure(name, operation, inputs, peers) };
        if (operation.fill)
          fill[name] = { ...fill[name], [subject.name]: await measureFill(operation.fill(inputs), peers) };
        if (operation.memory && process.platform === "linux")
          memory[name] = { ...memory[name], [subject.name]: measureMemory(inputs, operation.memory(inputs)) };
      }
    }
  } finally {
    for (const peer of peers) peer.close();
    rmSync(folder, { recursive: true });
  }
  if (Object.keys(results).length === 0) throw new Error("no row and matrix match");
  for (const [name, { title }] of Object.entries(OPERATIONS)) {
    if (results[name]) console.log(`\n${formatTable(title, results[name])}`);
    if (fill[name]) console.log(formatFill(fill[name]));
    if (memory[name]) console.log(formatMemory(memory[name]));
  }
  if (options.json)
    writeFileSync(options.json, `${JSON.stringify({ machine, seconds: results, memory, fill }, null, 2)}\n`);
}

await runProgram(
  createProgram("bench", "Time the library beside its peers. Run nothing else meanwhile.")
    .argument("[files...]", "real matrices to use instead of the built-in ones")
    .option("--row <pattern>", `only these rows: ${Object.keys(OPERATIONS).join(", ")}`, ".*")
    .option("--matrix <pattern>", `only these matrices: ${Object.keys(MATRICES).join(", ")}`, ".*")
    .option("--json <file>", "also write the results there")
    .action(benchmark),
);
