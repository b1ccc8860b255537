// One call in a worker, with its signal and its progress.

import { clearInterval, setInterval } from "node:timers";
import { argumentError, isOptionsObject } from "../arguments.js";
import { createControl, PHASES, type Phase } from "../backend/control.js";
// Not the global timers, which a test runner may have faked or, as jsdom does, replaced.
import { DONE, PHASE, TOTAL } from "../backend/generated/shared.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { unpackError } from "./errors.js";
import type { OperationName } from "./operations.js";
import { optionsToSend, type SentOptions } from "./options.js";
import { pack, unpack } from "./parcel.js";
import { cancel, type Job, submit } from "./pool.js";
import { abortErrorOf, checkNotAborted, checkTaskOptions, type Progress, type TaskOptions } from "./task.js";

/** The options of a synchronous function, as a worker takes them. */
export type InWorker<Options> = Omit<Options, "onIteration"> & TaskOptions;

const POLL_MILLISECONDS = 50;

function splitOptions(where: string, options: unknown = {}): TaskOptions & { rest: SentOptions } {
  if (!isOptionsObject(options)) throw argumentError(`${where}: options`, options, "an object");
  const { signal, onProgress } = options as TaskOptions;
  checkTaskOptions(where, { signal, onProgress });
  return { signal, onProgress, rest: optionsToSend(options, ["signal", "onProgress"]) };
}

function readProgress(control: Int32Array): Progress {
  const [phase, done, total] = [PHASE, DONE, TOTAL].map((at) => Atomics.load(control, at));
  return { phase: PHASES[phase], done: Math.min(done, total), total };
}

/** The arguments are copied before it returns. `asCalled` is the caller's whole list, which must end with the options. */
export function runInWorker<T>(
  name: OperationName,
  phase: Phase,
  args: readonly unknown[],
  options: unknown,
  asCalled: IArguments,
): Promise<T> {
  return new Promise((resolve, reject) => {
    checkNoExtra(name, asCalled, args.length + 1, AFTER_OPTIONS);
    const { signal, onProgress, rest } = splitOptions(name, options);

    checkNotAborted(signal);
    const { packed, transfer } = pack(name, [rest, ...args], "copy");
    checkNotAborted(signal);
    const control = createControl();
    control[PHASE] = PHASES.indexOf(phase);
    let stopped: { reason: unknown } | undefined;
    let lastReport = "";

    function release(): void {
      clearInterval(polling);
      signal?.removeEventListener("abort", onAbort);
    }

    function stop(reason: unknown): void {
      release();
      stopped = { reason };
      // A writer must remove its temporary file, and may have replaced the old one already: its own outcome counts.
      const isWriter = name === "writeMatrix";
      if (!cancel(job, !isWriter) || !isWriter) reject(reason);
    }

    function onAbort(): void {
      stop(abortErrorOf(signal as AbortSignal));
    }

    function poll(): void {
      const progress = readProgress(control);
      if (JSON.stringify(progress) === lastReport) return;
      lastReport = JSON.stringify(progress);
      try {
        onProgress?.(progress);
      } catch (error) {
        stop(error);
      }
    }

    const job: Job = {
      request: { name, args: packed, control },
      transfer,
      onReply(reply) {
        release();
        try {
          if ("error" in reply) throw stopped ? stopped.reason : unpackError(reply.error);
          const last = readProgress(control);
          if (!stopped) onProgress?.({ phase: last.phase, done: last.total || 1, total: last.total || 1 });
          resolve(unpack(reply.result) as T);
        } catch (error) {
          reject(error);
        }
      },
      onDeath(error) {
        release();
        reject(error);
      },
    };
    const polling = onProgress && setInterval(poll, POLL_MILLISECONDS).unref();
    signal?.addEventListener("abort", onAbort);
    submit(job);
  });
}
