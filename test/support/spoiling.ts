// Spoils one argument or option of a call at a time.
import { runInNewContext } from "node:vm";
import * as nz from "nonzeros";
import { expect, it } from "vitest";
import { contentsOf } from "./contents.js";
import { isClass, methodsOf } from "./surface.js";
import { detach } from "./values.js";

/** By a function's name, one good list of its arguments. Each is made afresh, so a test may spoil it. */
export type Arguments = Record<string, () => unknown[]>;

export const each = (names: string, make: () => unknown[]): Arguments =>
  Object.fromEntries(names.split(" ").map((name) => [name, make]));

const THROWN = new Error("the caller's own");
const fail = () => {
  throw THROWN;
};
const isPlain = (value: any) => Array.isArray(value) || (value && Object.getPrototypeOf(value) === Object.prototype);

function detached<T>(value: T, array: any = value) {
  if (array.byteLength > 0 && array.buffer instanceof ArrayBuffer) detach(array);
  return value;
}

function inBuffer(array: any, buffer: any, ...length: number[]) {
  const copy = new array.constructor(buffer, 0, ...length);
  copy.set(array);
  return copy;
}

const resizable = (array: any, ...length: number[]) =>
  inBuffer(array, new (ArrayBuffer as any)(array.byteLength, { maxByteLength: 4096 }), ...length);
const claiming = (array: any, name: string, value: unknown) => Object.defineProperty(array.slice(), name, { value });
const shrunkAway = (array: any) => [resizable(array, array.length)].map((copy) => copy.buffer.resize(1) ?? copy)[0];

/** These must be refused, unless the call does not depend on them. */
const NONSENSE: Record<string, () => unknown> = {
  "a symbol": () => Symbol(),
  "a DataView": () => new DataView(new ArrayBuffer(24)),
  "a Map": () => new Map([[1, 2]]),
  "billions of holes": () => new Array(2 ** 32 - 1),
  "billions of missing items": () => ({ length: 2 ** 32 - 1 }),
  "a detached array": () => detached(new Float64Array(3)),
  "a matrix with detached data": () => [nz.eye(3)].map((A) => detached(A, A.data))[0],
  "a forged matrix": () => Object.create(nz.CSRMatrix.prototype),
  "a function that throws": () => fail,
  "an object that throws": () => new Proxy({}, { get: fail, has: fail, ownKeys: fail }),
  "an array that throws": () => new Proxy([1, 2, 3], { get: fail }),
};

/** These may mean something, and must then give a sound result. */
const ODDITIES = [
  undefined,
  null,
  Number.NaN,
  Infinity,
  -1,
  0,
  0.5,
  2 ** 40,
  2 ** 53,
  -1e300,
  2n,
  "",
  "1",
  true,
  {},
  [],
  [[]],
  [Number.NaN],
  [2 ** 40, 2 ** 40],
  () => 1,
];

/** These hold the same values as the typed array, and must work as it does. */
const DISGUISES: Record<string, (array: any) => unknown> = {
  shared: (array) => inBuffer(array, new SharedArrayBuffer(array.byteLength)),
  resizable: (array) => resizable(array),
  "of another realm": (array) => runInNewContext(array.constructor.name).from(array),
  "part of a buffer": (array) => new array.constructor([9, ...array, 9]).subarray(1, -1),
};

type Path = (string | number)[];

function pathsIn(value: any, path: Path = []): Path[] {
  if (!isPlain(value)) return [];
  return Object.keys(value).flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])]);
}

function leavesIn(value: any): any[] {
  return isPlain(value) ? Object.values(value).flatMap(leavesIn) : [value];
}

/** A matrix is sound if the makers accept its arrays. */
function checkSound(value: unknown) {
  if (nz.isSparse(value) && Math.max(...value.shape) < 1e6) nz.deserialize(nz.serialize(value));
}

/** Runs `interrupt` at the n-th time that the library reads from the value or calls it. */
function interrupted(value: any, n: number, interrupt: () => void) {
  let uses = 0;
  const trap =
    (name: "get" | "apply" | "getPrototypeOf") =>
    (...args: [any, any, any]) => {
      if (++uses === n) interrupt();
      return (Reflect[name] as any)(...args);
    };
  return new Proxy(value, { get: trap("get"), apply: trap("apply"), getPrototypeOf: trap("getPrototypeOf") });
}

const MEDDLING: Record<string, (receiver: any, leaves: any[]) => void> = {
  throws: fail,
  "detaches every buffer": (receiver, leaves) => {
    for (const leaf of [receiver, receiver.base, ...leaves]) {
      const array = ArrayBuffer.isView(leaf) ? leaf : leaf?.buffer ? leaf : leaf?.data;
      if (array?.buffer) detached(array);
    }
  },
  "shrinks the matrix": (receiver) => (receiver.base ?? receiver).resize?.([1, 1]),
  "grows the matrix": (receiver) => (receiver.base ?? receiver).resize?.([9, 9]),
};

async function faultsOf(makeReceiver: () => any, name: string, makeArguments: () => unknown[]) {
  const faults: string[] = [];
  const hasState = methodsOf(makeReceiver()).length > 0;
  const stateOf = (receiver: any) => (hasState ? contentsOf(receiver) : "");
  const untouched = stateOf(makeReceiver());

  /** `replace` gives what goes at the path. The call must have a sound or the usual result, or but for "same" be refused. */
  async function trial(
    label: string,
    path: Path,
    rule: "sound" | "usual" | "same",
    replace: (old: any, receiver: any, args: any[]) => unknown,
  ) {
    const [receiver, args] = [makeReceiver(), makeArguments()];
    const parent = path.slice(0, -1).reduce((value: any, key) => value[key], args);
    if (path.length > 0) parent[path.at(-1) as string] = replace(parent[path.at(-1) as string], receiver, args);
    const report = (fault: string) => void faults.push(`${path.join(".")} ${label}: ${fault}`);
    let hasReturned = false;
    try {
      const result = await receiver[name](...args);
      hasReturned = true;
      for (const value of [result, receiver]) checkSound(value);
      if (rule === "sound") return undefined;
      const found = result instanceof ReadableStream ? "" : contentsOf(result) + stateOf(receiver);
      return path.length === 0 || found === usual ? found : report(`gave ${found.slice(0, 200)}`);
    } catch (error: any) {
      const isExpected = error === THROWN || error instanceof nz.NonzerosError || error.code === "ENOENT";
      if (!isExpected || rule === "same") return report(error.stack.slice(0, 300));
      if (
        !hasReturned &&
        !label.includes("the matrix") &&
        !label.includes("detaches") &&
        stateOf(receiver) !== untouched
      )
        report("threw, but made a change");
      return undefined;
    }
  }

  const usual: string | undefined = await trial("as it is", [], "same", () => {});
  const good = makeArguments();
  for (const path of pathsIn(good)) {
    const old = path.reduce((value: any, key) => value[key], good);
    if (name !== "isSparse")
      for (const [label, make] of Object.entries(NONSENSE)) await trial(label, path, "usual", make);
    for (const value of ODDITIES)
      await trial(contentsOf(value), path, "sound", () =>
        typeof value === "function" ? value : structuredClone(value),
      );
    if (ArrayBuffer.isView(old)) {
      for (const [label, disguise] of Object.entries(DISGUISES)) await trial(label, path, "same", disguise);
      await trial("shrunk away", path, "usual", shrunkAway);
      for (const key of ["length", "byteLength", "byteOffset"])
        for (const claim of [1, 4096])
          await trial(`${key} of ${claim}`, path, "usual", (array) => claiming(array, key, claim));
    }
    if (!isPlain(old) && typeof old !== "function") continue;
    for (const [label, meddle] of Object.entries(MEDDLING)) {
      for (let n = 1, isReached = true; isReached && n < 30; n++) {
        isReached = false;
        await trial(
          `${label} at use ${n}`,
          path,
          label.includes("matrix") ? "sound" : "usual",
          (value, receiver, args) => {
            const leaves = leavesIn(args);
            return interrupted(value, n, () => {
              isReached = true;
              meddle(receiver, leaves);
            });
          },
        );
      }
    }
  }
  return faults;
}

/** One test for each function that the receiver has, as a method or as its own. */
export function testWrongArguments(makeReceiver: () => any, table: Arguments) {
  const sample = makeReceiver();
  const own = Object.keys(sample).filter((name) => typeof sample[name] === "function" && !isClass(sample[name]));
  it.each([...own, ...methodsOf(sample)])("%s gives a right answer or an error", async (name) => {
    expect(Object.keys(table)).toContain(name);
    expect((await faultsOf(makeReceiver, name, table[name])).slice(0, 6)).toEqual([]);
  });
}
