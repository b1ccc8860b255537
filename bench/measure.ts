// Checks our result against each peer's, and then times the contenders in turn.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { type Matrix, randomVector } from "./matrices.js";
import type { Peer } from "./peer.js";
import { type Inputs, type Operation, shareArrays, type Trial } from "./rows/operation.js";

/** Median seconds for one call, by contender. */
export type Times = Record<string, number>;

export const OURS = "nonzeros";

const ROUNDS = 7;
/** A slow row stops early, at an odd number of rounds. */
const FEWEST_ROUNDS = 3;
const SECONDS_PER_ROW = 4;
const SLOWEST_REPEATED = 10;
const SECONDS_PER_TURN = 0.08;
/** Long enough for the last contender's threads to stop spinning. */
const PAUSE_MILLISECONDS = 40;

export async function shareInputs(A: Matrix, folder: string, peers: readonly Peer[]): Promise<Inputs> {
  const [x, w] = [randomVector(A.shape[1], 6), randomVector(A.shape[0], 7)];
  const { indptr, indices, data } = A;
  writeFileSync(join(folder, "shape.txt"), A.shape.join(" "));
  shareArrays(folder, { indptr, indices, data, x, w });
  for (const peer of peers) await peer.ask(`load ${folder}`);
  return { A, x, w, folder };
}

function checkAgreement(what: string, ours: ArrayLike<number>, file: string, tolerance: number): void {
  const theirs = new Float64Array(Uint8Array.from(readFileSync(file)).buffer);
  const largest = theirs.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const agrees =
    ours.length === theirs.length && theirs.every((value, k) => Math.abs(value - ours[k]) <= tolerance * largest);
  if (!agrees) throw new Error(`${what}: the results differ`);
}

function timeOurs({ run, reset }: Trial, calls: number): number {
  let milliseconds = 0;
  const batch = reset ? 1 : calls;
  for (let done = 0; done < calls; done += batch) {
    reset?.();
    const start = performance.now();
    for (let k = 0; k < batch; k++) run();
    milliseconds += performance.now() - start;
  }
  return milliseconds / 1000;
}

/** Doubles the calls until they fill a turn, which also warms the contender up. A very slow call is its only sample. */
async function warmUp(time: (calls: number) => Promise<number>): Promise<{ calls: number; samples: number[] }> {
  for (let calls = 1; ; calls *= 2) {
    const seconds = await time(calls);
    if (seconds > SLOWEST_REPEATED) return { calls: 0, samples: [seconds / calls] };
    if (seconds >= SECONDS_PER_TURN / 2) return { calls, samples: [] };
  }
}

export async function measure(
  name: string,
  operation: Operation,
  inputs: Inputs,
  peers: readonly Peer[],
): Promise<Times> {
  const trial = operation.prepare(inputs);
  const ours = trial.check(trial.run() as never);
  const timers = new Map([[OURS, async (calls: number): Promise<number> => timeOurs(trial, calls)]]);
  for (const peer of peers) {
    if ((await peer.ask(`prepare ${name}`)) === "skip") continue;
    checkAgreement(`${name}, ${peer.name}`, ours, join(inputs.folder, "check.bin"), operation.tolerance ?? 1e-10);
    timers.set(peer.name, async (calls) => Number(await peer.ask(`time ${calls}`)));
  }
  const contenders = [];
  for (const [contender, time] of timers) contenders.push({ contender, time, ...(await warmUp(time)) });
  const started = performance.now();
  const hasTime = (): boolean => performance.now() - started < SECONDS_PER_ROW * 1000;
  for (let round = 0; round < FEWEST_ROUNDS || (round < ROUNDS && hasTime()) || round % 2 === 0; round++) {
    for (const { time, calls, samples } of contenders.filter((contender) => contender.calls > 0)) {
      await setTimeout(PAUSE_MILLISECONDS);
      samples.push((await time(calls)) / calls);
    }
  }
  return Object.fromEntries(
    contenders.map(({ contender, samples }) => [contender, samples.sort((a, b) => a - b)[samples.length >> 1]]),
  );
}

/** The entries of the factors, by contender, for the row that was just measured. */
export async function measureFill(ours: number, peers: readonly Peer[]): Promise<Record<string, number>> {
  const fill = { [OURS]: ours } as Record<string, number>;
  for (const peer of peers) {
    const entries = Number(await peer.ask("fill 0"));
    if (entries > 0) fill[peer.name] = entries;
  }
  return fill;
}
