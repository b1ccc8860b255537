// Every option that a function accepts changes what it does, and every option in the manual is accepted.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cg, diags, LinearOperator } from "nonzeros";
import * as promises from "nonzeros/promises";
import { afterAll, describe, expect, it } from "vitest";
import { ROOT } from "../support/processes.js";
import {
  FUNCTION_TRIALS,
  factorTrials,
  MATRIX_TRIALS,
  OPERATOR_TRIALS,
  SHARED_OPTIONS,
  type Trial,
  VECTOR_TRIALS,
} from "./option-trials.js";
import { appearanceOf, optionsOf, type PublicFunction, publicFunctions } from "./sweep.js";

const folder = mkdtempSync(join(tmpdir(), "nonzeros-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

const FUNCTIONS = await Promise.all(
  publicFunctions(folder).map(async (fn) => ({ ...fn, options: await optionsOf(fn) })),
);

function trialsOf({ owner, name }: PublicFunction): Trial[] {
  if (owner === "nonzeros") return FUNCTION_TRIALS[name] ?? [];
  if (owner === "nonzeros vec") return VECTOR_TRIALS[name] ?? [];
  if (owner === "operator") return OPERATOR_TRIALS[name] ?? [];
  if (["cholesky", "ldl", "lu", "qr"].includes(owner)) return factorTrials(owner)[name] ?? [];
  if (owner !== "nonzeros/promises") return MATRIX_TRIALS[name] ?? [];

  const inWorker: Trial = { changes: () => ({ signal: AbortSignal.abort(), onProgress: () => {} }) };
  return [...(FUNCTION_TRIALS[name] ?? []), inWorker];
}

/** The errors by which an option shows its effect. Any other means that the option or its trial is at fault. */
const EFFECTS = ["ERR_FORMAT", "ERR_LIMIT", "ERR_SHAPE", "ERR_SINGULAR", "ERR_NOT_CONVERGED", "ABORT_ERR"];

/** The result, and all else that the call did: to its receiver, to a file, to shared memory and to callbacks. */
async function outcomeOf(fn: PublicFunction, trial: Trial, change: object, wrap = (options: any) => options) {
  const receiver = (trial.receiver ?? fn.makeReceiver)();
  const args = trial.args?.() ?? fn.makeArguments().slice(0, -1);
  const options: any = { ...trial.base?.(), ...change };
  let wasCalledBack = false;
  for (const name of ["onIteration", "onProgress"].filter((name) => name in options))
    options[name] = () => {
      wasCalledBack = true;
    };

  let result: any;
  try {
    result = await receiver[fn.name](...args, wrap(options));
  } catch (error: any) {
    if (EFFECTS.includes(error.code)) return error.code;
    throw error;
  }

  return [
    options.allowSingular ? result.method : await appearanceOf(result),
    result instanceof LinearOperator && (await appearanceOf(result.H)),
    !fn.owner.startsWith("nonzeros") && (await appearanceOf(receiver)),
    fn.name === "writeMatrix" && readFileSync(args[0] as string, "hex"),
    options.data !== undefined && result.data === options.data,
    wasCalledBack,
  ].join(" | ");
}

/** The same options, as getters of a class. */
function inherited(options: any): object {
  const getters = Object.keys(options).map((name) => [name, { get: () => options[name] }]);
  return Object.create(Object.defineProperties({}, Object.fromEntries(getters)));
}

describe.each(FUNCTIONS.filter(({ options }) => options.length > 0))("$owner $name", (fn) => {
  const trials = trialsOf(fn);
  const shared = (fn.owner.startsWith("nonzeros") && SHARED_OPTIONS[fn.name]) || {};

  it("has a trial for each option", () => {
    const tried = [...trials.flatMap(({ changes }) => Object.keys(changes())), ...Object.keys(shared)];
    expect([...new Set(tried)].sort()).toEqual(fn.options.toSorted());
  });

  it("obeys each option, be it the object's own or inherited", async () => {
    for (const trial of trials) {
      const usual = await outcomeOf(fn, trial, {});
      expect(await outcomeOf(fn, trial, {}), "the same call again").toBe(usual);

      for (const name of Object.keys(trial.changes())) {
        // No function but onProgress can go to a worker, which test/promises checks.
        if (name === "onIteration" && fn.owner === "nonzeros/promises") continue;
        const change = () => ({ [name]: trial.changes()[name] });
        const changed = await outcomeOf(fn, trial, change());
        expect(changed, name).not.toBe(usual);
        expect(await outcomeOf(fn, trial, change(), inherited), `${name}, inherited`).toBe(changed);
      }
    }
  });

  if (Object.keys(shared).length === 0) return;
  it("accepts the options that it shares with its kin", async () => {
    expect(await outcomeOf(fn, trials[0], shared)).toBe(await outcomeOf(fn, trials[0], {}));
  });
});

it("takes options from a prototype, and from a class that has other getters too", async () => {
  const [A, b] = [diags([1, 2, 3]), [1, 1, 1]];
  class Settings {
    get maxIterations() {
      return 1;
    }
    get label() {
      return "one step";
    }
  }

  for (const options of [Object.create({ maxIterations: 1 }), new Settings()])
    expect([cg(A, b, options).iterations, (await promises.cg(A, b, options)).iterations]).toEqual([1, 1]);
  await expect(promises.cg(A, b, Object.create({ tol: 1 }))).rejects.toThrow('unknown option "tol"');
});

it("has every option that the manual shows in a call", () => {
  const manual = ["reference", "solvers", "direct-solvers", "iterative-solvers", "eigenvalues", "files", "graphs"].map(
    (page) => readFileSync(join(ROOT, `docs/${page}.md`), "utf8"),
  );
  const calls = [...manual.join().matchAll(/`(\w+)\([^`{]*\{ ([\w, ]+) \}\)`/g)];
  expect(calls.length).toBeGreaterThan(20);

  const missing = calls.filter(([, name, list]) => {
    const namesakes = FUNCTIONS.filter((fn) => fn.name === name);
    const isTaken = namesakes.some(({ options }) => list.split(", ").every((option) => options.includes(option)));
    return namesakes.length > 0 && !isTaken;
  });
  expect(missing.map(([call]) => call)).toEqual([]);
});
