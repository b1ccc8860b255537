// An argument that a function does not take is refused, unless any callback would be given it.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import * as nz from "nonzeros";
import * as promises from "nonzeros/promises";
import { afterAll, describe, expect, it } from "vitest";
import { ROOT } from "../support/processes.js";
import { isClass } from "../support/surface.js";
import { expectError } from "../support/values.js";
import { appearanceOf, errorOf, optionsOf, type PublicFunction, publicFunctions } from "./sweep.js";

const folder = mkdtempSync(join(tmpdir(), "nonzeros-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

const FUNCTIONS = publicFunctions(folder);

/** No argument could ask these for another result, and the language itself passes one to `toJSON`. */
const INDIFFERENT = ["isSparse", "info", "setThreads", "compress", "toJSON", "valueOf"];

function refusesExtra({ owner, name }: PublicFunction): boolean {
  if (name === "toString") return owner === "Float128";
  return !INDIFFERENT.includes(name);
}

/** What users of NumPy and SciPy pass: a dtype, an order, a tolerance, an axis, a flag, an output, or keywords. */
const STRAYS = ["float32", "F", 1e-9, -1, true, Float64Array.of(7, 8, 9), [7, 8]];
const KEYWORDS = [{ axis: 0 }, { dtype: "float32" }, { k: 1 }, { out: [] }, { rtol: 1e-9 }, { inPlace: true }];

it("sweeps every function and method that surface.txt lists", () => {
  const entries: Record<string, any> = { nonzeros: nz, "nonzeros/promises": promises };
  const swept = new Set(FUNCTIONS.map(({ makeReceiver, name }) => makeReceiver()[name]));

  const lines = readFileSync(join(ROOT, "test/structure/surface.txt"), "utf8").split("\n");
  const missing = lines.filter((line) => {
    const [entry, name, member] = line.split(/[ #]/);
    let value = entries[entry]?.[name];
    // A getter throws on the prototype, and takes no arguments.
    try {
      if (member) value = value?.prototype[member];
    } catch {
      return false;
    }
    return typeof value === "function" && !isClass(value) && !swept.has(value);
  });
  expect(missing).toEqual([]);
});

describe.each(FUNCTIONS)("$owner $name", (fn) => {
  const { name, makeReceiver, makeArguments } = fn;

  async function outcomeOf(args: unknown[]): Promise<string[]> {
    const receiver = makeReceiver();
    const result = await appearanceOf(await receiver[name](...args));
    return fn.owner.startsWith("nonzeros") ? [result] : [result, await appearanceOf(receiver)];
  }

  it("refuses what it does not take", async () => {
    const takesOptions = (await optionsOf(fn)).length > 0;
    for (const stray of takesOptions ? [...STRAYS, 1, { axes: 0 }] : [])
      expect((await errorOf(fn, makeArguments().with(-1, stray)))?.code, String(stray)).toBe("ERR_ARGUMENT");

    for (const extra of [...STRAYS, ...KEYWORDS]) {
      const args = [...makeArguments(), extra];
      const error = await errorOf(fn, args);
      const refusal = expect.stringContaining(`${name}: argument ${args.length} is `);
      const expected = refusesExtra(fn) ? ["ERR_ARGUMENT", refusal] : [undefined, undefined];
      expect([error?.code, error?.message]).toEqual(expected);
    }
  });

  it("serves as a callback, and takes arguments that ask for nothing", async () => {
    const usual = await outcomeOf(makeArguments());
    const endings: ((item: unknown) => unknown[])[] = [
      (item) => [1, [null, item]],
      (item) => ["key", { key: item }],
      (item) => ["key", new Map([["key", item]])],
      (item) => [item, new Set([item])],
      () => [undefined, null, {}, { axis: undefined }],
    ];
    for (const ending of endings) {
      const args = makeArguments();
      if (args.length === 0) args.push(undefined);
      expect(await outcomeOf([...args, ...ending(args.at(-1))])).toEqual(usual);
    }
  });
});

const A: any = nz.fromDense([
  [1, 2],
  [3, 4],
]);

it("refuses a whole number where it would mean something, and changes nothing", () => {
  const L = A.toLL();
  const z: any = nz.vector("complex128", 4);
  const calls: [() => unknown, string][] = [
    [() => A.norm("fro", 1), "norm: argument 2 is 1, but norm takes only 1; for the norm of each column"],
    [() => A.norm(1, 0), "norm(p, { axis })"],
    [() => A.norm(1, { axis: 0 }, { out: [] }), "argument 3 is { out }"],
    [() => A.sum(0, 1), "one axis"],
    [() => A.max(null, 1), "one axis"],
    [() => A.find(1), "find takes none"],
    [() => A.slice(0, 1, 2), "{ start, stop, step }"],
    [() => L.clear(0, 1, 2), "{ start, stop, step }"],
    [() => L.deleteRows(0, 1), "one array"],
    [() => L.deleteCols(0, 1), "one array"],
    [() => z.slice(0, 4, 2), "no step"],
    [() => (nz.eye as any)(3, undefined, 1), "all options in one object"],
    [() => (nz.vector as any)("float64", 3, 1), "call fill"],
    [() => (nz.Float128.from(5) as any).toString(2), "only decimals"],
  ];
  for (const [call, message] of calls) expectError(call, "ERR_ARGUMENT", message);
  expect(L.equals(A)).toBe(true);
  expect((nz.Float128.from(5) as any).toString(10)).toBe("5");
});

it("refuses a signal after the options of a promise", async () => {
  const { signal } = new AbortController();
  await expect((promises.lu as any)(A, {}, { signal })).rejects.toThrow("argument 3 is { signal }");
});

it("goes to the methods of arrays, iterables and streams", async () => {
  const bound = (name: string): any => A[name].bind(A);
  expect([1, Infinity].map(bound("norm"))).toEqual([6, 7]);
  expect(Array.from([0, 1], bound("sum"))).toEqual([A.sum(0), A.sum(1)]);
  expect(Array.from([1, 0, -1], bound("trace"))).toEqual([2, 5, 3]);
  expect(Array.from({ length: 2 }, bound("toArray"))).toEqual([A.toArray(), A.toArray()]);
  expect(Array.from([A, A], nz.serialize).map(nz.deserialize).map(nz.jacobi)[1].get(1, 1)).toBe(0.25);
  expect(Array.from(["0.5", "2"], nz.Float128.from).map(Number)).toEqual([0.5, 2]);
  expect((["int32", "uint32", "float32"] as nz.DType[]).reduce(nz.resultType)).toBe("float64");
  expect(await Readable.from([A]).map(nz.serialize).toArray()).toEqual([nz.serialize(A)]);

  const lazy = A.lazy();
  expect([A, A.T].map(lazy.sub.bind(lazy)).map((difference: any) => difference.get(0, 1))).toEqual([0, -1]);
});

it.each([nz.Float128Array, nz.Complex64Array, nz.Complex128Array, nz.Complex256Array])(
  "$name takes an offset and a length only with a buffer, and a `this` for its map",
  (Class: any) => {
    expectError(() => new Class([1, 2], [3, 4]), "ERR_ARGUMENT", "{ re, im }");
    expectError(() => new Class(3, 1), "ERR_ARGUMENT", "only a buffer");
    expectError(() => new Class([1, 2], 0, 1), "ERR_ARGUMENT", "only a buffer");

    function scaled(this: { by: number }, value: number) {
      return this.by * value;
    }
    expect([...Class.from([1, 2], scaled, { by: 3 })].map((x) => Number(x.re ?? x))).toEqual([3, 6]);
  },
);
