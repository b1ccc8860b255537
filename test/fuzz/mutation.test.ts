// A quick seeded pass, or with NONZEROS_FUZZ_SECONDS a long one from a new seed. A failure names the case that repeats it.

import { gzipSync } from "node:zlib";
import * as nz from "nonzeros";
import { expect, it } from "vitest";
import { tar, zip } from "../support/archives.js";
import { contentsOf } from "../support/contents.js";
import { MatlabWriter } from "../support/matlab.js";
import { pick, type Random, seeded } from "../support/random.js";
import { mutate } from "./mutate.js";
import { ARCHIVES, FILES, FORMAT_FILES, MATLAB_VARIABLES, MATRICES } from "./seeds.js";

const SECONDS = Number(process.env.NONZEROS_FUZZ_SECONDS ?? 0);
const limits = { dimension: 2000, entries: 100_000, bytes: 1_000_000 };

function unlessRefused<T>(run: () => T) {
  try {
    return run();
  } catch (error) {
    if (error instanceof nz.NonzerosError) return undefined;
    throw error;
  }
}

/** The makers take its arrays as they are, and it survives a file. */
function expectSound(A: any) {
  const whole = A.withSymmetry("general").toCSR();
  const { shape, indptr, indices, data, dtype } = whole;
  nz.csr({ shape, indptr, indices, data, copy: false });
  expect(contentsOf(nz.readMatrix(nz.encodeMatrix(whole), { dtype }))).toBe(contentsOf(whole));
}

function mutatedFile(random: Random) {
  const file = mutate(random, pick(random, FILES), FILES);
  const kind = random(10);
  if (kind < 6) return file;
  if (kind < 8) {
    const members = Object.entries(pick(random, ARCHIVES));
    const spoilt = random(members.length);
    return zip(
      Object.fromEntries(
        members.map(([name, bytes], k) => [`${name}.npy`, k === spoilt ? mutate(random, bytes, FILES) : bytes]),
      ),
    );
  }
  const packed = pick(random, [
    () => gzipSync(file),
    () => tar(["a/a.mtx", file]),
    () => zip({ "a.mtx": file }, { method: 8 }),
  ])();
  return kind === 8 ? packed : mutate(random, packed, FILES);
}

function tryReaders(random: Random) {
  const file = mutatedFile(random);
  const options: any = {
    limits,
    ...pick(random, [
      {},
      {},
      {},
      { dtype: "int32" },
      { dtype: "complex256" },
      { symmetry: "symmetric" },
      { indexBase: 1 },
    ]),
  };
  const header = unlessRefused(() => nz.readHeader(file, options));
  const A = unlessRefused(() => nz.readMatrix(file, { ...options, keepSymmetry: random(2) === 0 }));
  unlessRefused(() => (random(2) ? nz.readDense : nz.readVector)(file, options));
  if (!A) return false;
  if (header) expect(A.shape).toEqual(header.shape);
  expectSound(A);
  return true;
}

/** The format is named in half the cases, so that the reader also meets what detection would keep from it. */
function tryFormat(format: keyof typeof FORMAT_FILES, random: Random) {
  const seeds = FORMAT_FILES[format];
  const m = new MatlabWriter();
  const isPacked = format === "mat" && random(3) === 0;
  const mutated = mutate(random, pick(random, isPacked ? MATLAB_VARIABLES : seeds), seeds);
  const file = isPacked ? m.file(m.compressed(mutated)) : mutated;

  const options: any = { limits, ...pick(random, [{}, {}, { dtype: "int64" }, { dtype: "complex256" }]) };
  const named = { ...options, format: random(2) ? format : undefined };
  const header = unlessRefused(() => nz.readHeader(file, named));
  const A = unlessRefused(() => nz.readMatrix(file, { ...named, itype: pick(random, ["int32", "int64"]) }));
  if (A && header) expect(A.shape).toEqual(header.shape);
  if (A) expectSound(A);

  if (format === "libsvm") {
    const data = unlessRefused(() => nz.readLibsvm(file, options));
    expect(data?.labels.length).toBe(data?.matrix.shape[0]);
    return data !== undefined;
  }

  const graph = unlessRefused(() => nz.readGraph(file, { ...named, directed: pick(random, [undefined, true, false]) }));
  if (!graph) return A !== undefined;
  const [n] = graph.matrix.shape;
  expect([graph.matrix.shape, graph.labels?.length ?? n]).toEqual([[n, n], n]);
  expectSound(graph.matrix);
  return true;
}

const FIELDS = [
  "version",
  "format",
  "shape",
  "dtype",
  "itype",
  "symmetry",
  "data",
  "indptr",
  "indices",
  "row",
  "col",
  "storeZeros",
  "longDoubleBits",
];
const VALUES = [
  undefined,
  null,
  -1,
  53,
  113,
  Number.NaN,
  "constructor",
  "hermitian",
  "skew-symmetric",
  "uint32",
  [],
  [0, 0],
  [3, 2],
  [2 ** 40, 3],
  [1.5],
  {},
];

function tryDeserialize(random: Random) {
  const serialized: any = nz.serialize(pick(random, MATRICES) as any);
  for (let changes = 1 + random(2); changes > 0; changes--) {
    const field = pick(random, FIELDS);
    const old = serialized[field];
    if (!ArrayBuffer.isView(old) || random(4) === 0) {
      serialized[field] = random(2)
        ? pick(random, VALUES)
        : (nz.serialize(pick(random, MATRICES) as any) as any)[field];
      continue;
    }
    const { constructor: Class } = old as any;
    const bytes = Uint8Array.from(mutate(random, Buffer.from(old.buffer), FILES));
    serialized[field] = new Class(bytes.buffer, 0, Math.floor(bytes.length / Class.BYTES_PER_ELEMENT));
  }
  const A = unlessRefused(() => nz.deserialize(serialized));
  if (A && A.shape[0] < 1e6) expectSound(A);
  return A !== undefined;
}

it.each<[string, (random: Random) => boolean, number]>([
  ["the readers", tryReaders, 3000],
  ["deserialize", tryDeserialize, 3000],
  ...Object.keys(FORMAT_FILES).map((format: any): any => [format, (random: Random) => tryFormat(format, random), 500]),
])(
  "%s: a mutated input gives a sound matrix or a NonzerosError",
  { timeout: 1000 * (SECONDS + 120) },
  (name, tryOne, quickCases) => {
    const [first, deadline] = [SECONDS ? Date.now() % 2 ** 30 : 0, Date.now() + 1000 * SECONDS];
    let [cases, accepted] = [0, 0];
    for (; cases < quickCases || Date.now() < deadline; cases++) {
      try {
        accepted += Number(tryOne(seeded(first + cases)));
      } catch (cause) {
        throw new Error(`seeded(${first + cases}) fails`, { cause });
      }
    }
    if (SECONDS) console.log(`${name}: ${cases} cases, of which ${accepted} were accepted`);
    expect(accepted / cases).toBeGreaterThan(0.05);
    expect(accepted / cases).toBeLessThan(0.95);
  },
);
