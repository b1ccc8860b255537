// Checks our result against each peer's, and then times the contenders in turn.

import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { info, NonzerosError, setThreads } from "nonzeros";
import { type Matrix, randomVector } from "./matrices.js";
import { OURS, type Peer } from "./peer.js";
import { type Inputs, type Operation, shareArrays, type Trial } from "./rows/operation.js";
import { median, secondsOf } from "./timing.js";

/** Median seconds for one call, by contender. */
export type Times = Record<string, number>;

/** The seconds that so many calls take. */
type Timer = (calls: number) => Promise<number>;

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

function checkAgreement(what: string, ours: ArrayLike<number>, theirs: Float64Array, tolerance = 1e-10): void {
  const largest = theirs.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const agrees =
    ours.length === theirs.length && theirs.every((value, k) => Math.abs(value - ours[k]) <= tolerance * largest);
  if (!agrees) throw new Error(`${what}: the results differ`);
}

function timeOurs({ run, reset }: Trial, calls: number): number {
  if (!reset) return secondsOf(run, calls);
  let seconds = 0;
  for (let done = 0; done < calls; done++) {
    reset();
    seconds += secondsOf(run);
  }
  return seconds;
}

/** Doubles the calls until they fill a turn, which also warms the contender up. A very slow call is its only sample. */
async function warmUp(time: Timer): Promise<{ calls: number; samples: number[] }> {
  for (let calls = 1; ; calls *= 2) {
    const seconds = await time(calls);
    if (seconds > SLOWEST_REPEATED) return { calls: 0, samples: [seconds / calls] };
    if (seconds >= SECONDS_PER_TURN / 2) return { calls, samples: [] };
  }
}

async function takeTurns(timers: ReadonlyMap<string, Timer>): Promise<Times> {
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
  return Object.fromEntries(contenders.map(({ contender, samples }) => [contender, median(samples)]));
}

/** Nothing if we refuse the matrix. That is a loss, and counts as taking forever. */
function tryOurs(
  name: string,
  operation: Operation,
  inputs: Inputs,
): { trial: Trial; result: ArrayLike<number> } | undefined {
  try {
    const trial = operation.prepare(inputs);
    return { trial, result: trial.check(trial.run() as never) };
  } catch (error) {
    if (!(error instanceof NonzerosError)) throw error;
    console.log(`${name} is a loss: ${error.message}`);
    return undefined;
  }
}

/** A peer with our own name, which runs on another back end, stands in for this process. */
export async function measure(
  name: string,
  operation: Operation,
  inputs: Inputs,
  peers: readonly Peer[],
): Promise<Times> {
  const ours = tryOurs(name, operation, inputs);
  const timers = new Map<string, Timer>([[OURS, async (calls) => (ours ? timeOurs(ours.trial, calls) : Infinity)]]);
  for (const peer of peers) {
    const start = performance.now();
    if ((await peer.ask(`prepare ${name}`)) === "skip") continue;
    const seconds = (performance.now() - start) / 1000;
    const theirs = new Float64Array(Uint8Array.from(readFileSync(join(inputs.folder, "check.bin"))).buffer);
    if (ours) checkAgreement(`${name}, ${peer.name}`, ours.result, theirs, operation.tolerance);
    const isSlow = (operation.fill || operation.isAllTimed) && seconds > SLOWEST_REPEATED; // Preparing a solve is nothing but running it.
    timers.set(peer.name, async (calls) => (isSlow ? seconds : Number(await peer.ask(`time ${calls}`))));
  }

  for (const [rival, prepare] of Object.entries(operation.rivals ?? {})) {
    const trial = prepare(inputs);
    const theirs = Float64Array.from(trial.check(trial.run() as never));
    if (ours) checkAgreement(`${name}, ${rival}`, ours.result, theirs, operation.tolerance);
    timers.set(rival, async (calls) => timeOurs(trial, calls));
  }
  return takeTurns(timers);
}

/** All threads' time ÷ one thread's, while another process keeps a core busy. */
export async function measureBesideBusyCore(trial: Trial): Promise<number> {
  const { threads } = info();
  const on =
    (count: number): Timer =>
    async (calls) => {
      setThreads(count);
      return timeOurs(trial, calls);
    };
  const spinner = spawn(process.execPath, ["-e", "for (const parent = process.ppid; process.ppid === parent; );"]);
  try {
    const { all, one } = await takeTurns(new Map(Object.entries({ all: on(threads), one: on(1) })));
    return all / one;
  } finally {
    spinner.kill();
    setThreads(threads);
  }
}

/** The entries of our factors ÷ those of the peer that counts them, for the row that was just measured. */
export async function measureFill(ours: number, peers: readonly Peer[]): Promise<number | undefined> {
  for (const peer of peers) {
    const entries = Number(await peer.ask("fill 0"));
    if (entries > 0) return ours / entries;
  }
  return undefined;
}
