import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Option } from "commander";
import { parsePositiveInteger } from "../lib/cli/numbers.js";
import { createProgram, runProgram } from "../lib/cli/program.js";
import { run } from "../lib/host/run-program.js";
import { buildDriver, withFixedAddresses } from "./instrument/driver.js";
import { runTool } from "./steps/tools.js";
import { provide } from "./targets/tools.js";

/** Each begins with the eight bytes that choose the arguments: see test/native/fuzz.c. */
const C_SEEDS: Readonly<Record<string, readonly string[]>> = {
  parse_entries: [
    "\n\x02\x01\0\0\x01\x20\x011 2 -0.5e-3\n% A comment\r\n3.0 +1 1D2\n",
    "\n\0\x02\x01\0\0\x20\x019007199254740993.00000000001 inf nan 4.9e-324\n",
    "\0\x01\x01\0\x01\0\x20\x011 18446744073709551615\n",
  ],
  tidy_table: ['\x01\x01\0\x02\0\0\0\x001;"2";1,234\r\n;;\n# A\n', "\0\0\x02\x03\0\0\0\x00\u22121.5,\u00a02,3, % B\n"],
  split_fields: ["\x02\x09\0\0\x09\xff\xff\0  1.50D+00 -2.00-101      1234\n1 2 3\n"],
  split_features: ["\0\x7f\x09\x09\0\0\0\0+1,2 qid:3 1:0.5 7:-2e1 # A\r\n\n 2:1\n-1"],
  split_neighbours: ["\x03\x01\x01\x09\0\0\0\x007 2 5\r\n% A\n8 1 5 3 6.5\n9\n\n"],
  split_edges: [
    '\0\x01\0\x7f\0\0\0\0a,"b ""c""",1.5\r\n# A\n,,\na long label\u00a0,a,"\u22122,5"',
    "\x04\x03\0\x7f\0\0\0\0a b {'weight': np.float64(2.5), 'n': 1}\nb c {}\n",
  ],
};
/** The mutation tests in test/fuzz. */
const MUTATED = ["readers", "deserialize", "mat", "libsvm", "metis", "dimacs", "edges"];
const TARGETS = [...Object.keys(C_SEEDS), ...MUTATED];

interface Options {
  readonly seconds: number;
  readonly target?: string;
}

function runLibFuzzer(program: string, parser: string, seconds: number): void {
  const corpus = join(dirname(program), parser);
  mkdirSync(corpus, { recursive: true });
  for (const [k, seed] of C_SEEDS[parser].entries()) writeFileSync(join(corpus, `seed-${k}`), seed);
  const args = [
    corpus,
    `-max_total_time=${seconds}`,
    "-max_len=2000",
    "-verbosity=0",
    "-print_final_stats=1",
    `-artifact_prefix=${corpus}-`,
  ];
  console.log(`== ${parser}`);
  run(...withFixedAddresses(program, args), { env: { PARSER: parser }, verbose: true, title: parser });
}

async function fuzz({ seconds, target }: Options): Promise<void> {
  const chosen = target ? [target] : TARGETS;
  const parsers = chosen.filter((name) => name in C_SEEDS);
  if (parsers.length > 0) {
    provide({ clang: ["clang", "libclang-rt-dev"] });
    const flags = ["-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"];
    const program = await buildDriver({
      name: "fuzz",
      compiler: "clang",
      flags,
      units: ["unit_text.c", "unit_split{,_int32}.c", "unit_text_int{32_float*,32_int32,64_uint64,64_complex128}.c"],
    });
    for (const parser of parsers) runLibFuzzer(program, parser, seconds);
  }
  for (const name of chosen.filter((each) => !(each in C_SEEDS)))
    runTool("vitest", ["run", "--project", "unit:*", "test/fuzz", "--testNamePattern", `${name}: `], {
      env: { NONZEROS_FUZZ_SECONDS: String(seconds) },
      verbose: true,
    });
}

await runProgram(
  createProgram("fuzz", "Run libFuzzer on the C parsers, and mutation tests on the readers and deserialize.")
    .option("--seconds <count>", "for each target", parsePositiveInteger, 600)
    .addOption(new Option("--target <name>", "only this one").choices(TARGETS))
    .action(fuzz),
);
