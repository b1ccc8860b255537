import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { basename } from "node:path";
import { InvalidArgumentError } from "commander";
import { info, readMatrix } from "nonzeros";
import { createProgram, runProgram } from "../lib/cli/program.js";
import { withScratch } from "../scripts/steps/scratch.js";
import { drawChart } from "./chart.js";
import { HARD_MATRICES } from "./hard-matrices.js";
import { measureMachine } from "./machine.js";
import { MATRICES, type Matrix } from "./matrices.js";
import { measure, measureBesideBusyCore, measureFill, shareInputs } from "./measure.js";
import { measureMemory } from "./memory.js";
import { OURS, type Peer } from "./peer.js";
import { formatMachine, formatRow, formatTargets } from "./report.js";
import type { Cell, Results } from "./results.js";
import { EVERYDAY } from "./rows/everyday.js";
import { FILE_OPERATIONS } from "./rows/files.js";
import { GRAPH_OPERATIONS } from "./rows/graphs.js";
import { HARD_SYSTEMS } from "./rows/hard-systems.js";
import { MATRIX_OPERATIONS } from "./rows/matrices.js";
import type { Inputs, Operation } from "./rows/operation.js";
import { PRODUCTS } from "./rows/products.js";
import { SOLVERS } from "./rows/solvers.js";
import { SPECTRA } from "./rows/spectra.js";
import { IN_WEBASSEMBLY } from "./rows/webassembly.js";
import { SPECTRAL_MATRICES } from "./spectral-matrices.js";
import { startPeers } from "./start-peers.js";
import { boundSpeedUp } from "./work-span.js";

interface Options {
  readonly row: string;
  readonly matrix: string;
  readonly size: number;
  readonly brief?: boolean;
  readonly alone?: boolean;
  readonly span?: boolean;
  readonly json?: string;
  readonly chart?: string;
}

interface Subject {
  readonly name: string;
  make(): Matrix;
  takes(operation: Operation): boolean;
}

const OPERATIONS: Readonly<Record<string, Operation>> = {
  ...PRODUCTS,
  ...MATRIX_OPERATIONS,
  ...FILE_OPERATIONS,
  ...SOLVERS,
  ...HARD_SYSTEMS,
  ...EVERYDAY,
  ...SPECTRA,
  ...GRAPH_OPERATIONS,
  ...IN_WEBASSEMBLY,
};

const BUILT_IN = { ...MATRICES, ...HARD_MATRICES, ...SPECTRAL_MATRICES };

function suits(file: string, { onFiles = false }: Operation): boolean {
  return typeof onFiles === "function" ? onFiles(readMatrix(file, { dtype: "float64" })) : onFiles;
}

function subjectsFor(files: readonly string[], size: number): Subject[] {
  if (files.length === 0) {
    return Object.entries(BUILT_IN).map(([name, make]) => ({
      name,
      make: () => make(size),
      takes: ({ matrices }) => matrices.includes(name),
    }));
  }
  return files.map((file) => ({
    name: basename(file),
    make: () => readMatrix(file, { dtype: "float64" }),
    takes: (operation) => suits(file, operation),
  }));
}

async function measureCell(name: string, inputs: Inputs, peers: readonly Peer[], options: Options): Promise<Cell> {
  const operation = OPERATIONS[name];
  const { fill, memory, busy, manyCores, figures, prepare } = operation;
  const timed = { entries: inputs.A.nnz, seconds: await measure(name, operation, inputs, peers) };
  if (timed.seconds[OURS] === Infinity) return timed;
  if (options.brief) return { ...timed, bound: options.span ? boundSpeedUp(() => prepare(inputs)) : undefined };

  return {
    ...timed,
    ...figures?.(inputs, timed.seconds[OURS]),
    fill: fill && (await measureFill(fill(inputs), peers)),
    memory: memory && process.platform === "linux" ? measureMemory(inputs, memory(inputs)) : undefined,
    busy: busy ? await measureBesideBusyCore(prepare(inputs)) : undefined,
    bound: manyCores || options.span ? boundSpeedUp(() => prepare(inputs)) : undefined,
  };
}

/** Adds to `results.rows`. The JSON is written after each matrix, so that a failure late in a run loses little. */
async function measureRows(
  files: readonly string[],
  options: Options,
  folder: string,
  results: Results,
): Promise<void> {
  const matches = (pattern: string, name: string): boolean => new RegExp(`^(${pattern})$`).test(name);
  const { rows } = results;
  const peers = options.alone ? [] : startPeers(folder);
  try {
    for (const subject of subjectsFor(files, options.size).filter(({ name }) => matches(options.matrix, name))) {
      const names = Object.keys(OPERATIONS).filter(
        (name) => matches(options.row, name) && subject.takes(OPERATIONS[name]),
      );
      if (names.length === 0) continue;
      if (process.stderr.isTTY) console.error(`Measuring ${subject.name}…`);
      const inputs = await shareInputs(subject.make(), folder, peers);
      for (const name of names.filter((row) => !options.alone || !row.endsWith("-wasm")))
        rows[name] = { ...rows[name], [subject.name]: await measureCell(name, inputs, peers, options) };
      if (options.json) writeFileSync(options.json, `${JSON.stringify(results, null, 2)}\n`);
    }
  } finally {
    for (const peer of peers) peer.close();
  }
  if (Object.keys(rows).length === 0) throw new Error("no row and matrix match");
}

async function benchmark(files: string[], options: Options): Promise<void> {
  const { backend, simd, threads } = info();
  const description = `${cpus()[0]?.model}, ${simd}, ${threads} threads; the ${backend} back end on Node ${process.versions.node}.`;
  console.log(description);
  const results = await withScratch("bench", async (folder) => {
    const measured: Results = { description, machine: options.brief ? {} : measureMachine(folder), rows: {} };
    await measureRows(files, options, folder, measured);
    return measured;
  });

  for (const [name, { title }] of Object.entries(OPERATIONS))
    if (results.rows[name]) console.log(`\n${formatRow(title, results.rows[name])}`);
  if (!options.brief) console.log(`\n${formatMachine(results.machine)}\n\n${formatTargets(results)}`);
  if (options.chart) writeFileSync(options.chart, drawChart(results));
}

function parseFactor(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a positive number.");
  return Number(text);
}

await runProgram(
  createProgram("bench", "Time the library beside its peers. Run nothing else meanwhile.")
    .argument("[files...]", "real matrices to use instead of the built-in ones")
    .option("--row <pattern>", `only these rows: ${Object.keys(OPERATIONS).join(", ")}`, ".*")
    .option("--matrix <pattern>", `only these matrices: ${Object.keys(BUILT_IN).join(", ")}`, ".*")
    .option("--size <factor>", "give the built-in matrices so many times their entries", parseFactor, 1)
    .option("--brief", "measure times only: no memory, rates or busy core")
    .option("--span", "bound the speed-up of 16 cores for every row, from its work and span")
    .option("--alone", "start no peers")
    .option("--json <file>", "also write the results there")
    .option("--chart <file>", "also draw the ratios there, as SVG")
    .action(benchmark),
);
