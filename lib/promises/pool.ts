// The worker threads. They start on demand, keep the process alive only while at work, and end when left idle.

import { join } from "node:path";
import { clearTimeout, setTimeout } from "node:timers";
import { Worker } from "node:worker_threads";
import { CANCEL } from "../backend/generated/shared.js";
import { backend } from "../backend/loader.js";
import { messageOf, NonzerosError } from "../errors.js";
import { usableCpus } from "../host/machine.js";
import { PACKAGE_ROOT } from "../package-root.js";
import type { Reply, Request } from "./worker.js";
import { workerOptions } from "./worker-options.js";

export interface Job {
  readonly request: Request;
  readonly transfer: readonly ArrayBuffer[];
  onReply(reply: Reply): void;
  onDeath(error: NonzerosError): void;
}

const MOST_WORKERS = Math.min(Math.max(usableCpus(), 2), 8);
/** An idle worker does not collect the garbage of its last job. */
const IDLE_MILLISECONDS = 5000;
/** WebAssembly cannot see the cancel flag, so a worker that has not answered by then is terminated. */
const GRACE_MILLISECONDS = 200;

const waiting: Job[] = [];
const members = new Set<Member>();

function deathOf({ request }: Job, cause: unknown): NonzerosError {
  const code = (cause as { code?: string }).code === "ERR_WORKER_OUT_OF_MEMORY" ? "ERR_OUT_OF_MEMORY" : "ERR_BACKEND";
  return new NonzerosError(code, `${request.name}: its worker thread ended: ${messageOf(cause)}`, { cause });
}

class Member {
  job?: Job;
  readonly #worker: Worker;
  #ending?: NodeJS.Timeout;

  constructor() {
    const NODE_OPTIONS = workerOptions(process.env.NODE_OPTIONS ?? "", process.execArgv);
    const env = { ...process.env, NODE_OPTIONS, NONZEROS_BACKEND: backend().name };
    this.#worker = new Worker(join(PACKAGE_ROOT, "dist/worker.cjs"), { execArgv: [], env })
      .on("message", (reply: Reply) => this.#finish(reply))
      .on("error", (error) => this.#leave(error))
      .on("exit", (status) => this.#leave(`it exited with ${status}`));
  }

  start(job: Job): void {
    clearTimeout(this.#ending);
    this.job = job;
    this.#worker.ref();
    this.#worker.postMessage(job.request, job.transfer);
  }

  endAfter(milliseconds: number): void {
    this.#worker.unref();
    this.#ending = setTimeout(() => {
      this.#leave("it was stopped");
      void this.#worker.terminate();
    }, milliseconds).unref();
  }

  #finish(reply: Reply): void {
    const { job } = this;
    this.job = undefined;
    clearTimeout(this.#ending);
    this.endAfter(IDLE_MILLISECONDS);
    job?.onReply(reply);
    dispatch();
  }

  #leave(cause: unknown): void {
    const { job } = this;
    this.job = undefined;
    members.delete(this);
    job?.onDeath(deathOf(job, cause));
    dispatch();
  }

  /** A cancelled job does not hold the process, but one that waits for its worker must. */
  hold(): void {
    this.#worker.ref();
  }
}

function dispatch(): void {
  while (waiting.length > 0) {
    const idle = [...members].find(({ job }) => !job);
    if (!idle && members.size >= MOST_WORKERS) {
      for (const member of members) member.hold();
      return;
    }
    const job = waiting.shift() as Job;
    try {
      const member = idle ?? new Member();
      members.add(member);
      member.start(job);
    } catch (error) {
      job.onDeath(deathOf(job, error));
    }
  }
}

// Node waits for native code in its workers before it exits.
function cancelAll(): void {
  for (const { job } of members) if (job) Atomics.store(job.request.control, CANCEL, 1);
}

export function submit(job: Job): void {
  if (!process.listeners("exit").includes(cancelAll)) process.on("exit", cancelAll);
  waiting.push(job);
  dispatch();
}

/** Whether the job is running, and has been asked to stop. Unless `isForced`, it is left to do so by itself. */
export function cancel(job: Job, isForced: boolean): boolean {
  Atomics.store(job.request.control, CANCEL, 1);
  if (waiting.includes(job)) waiting.splice(waiting.indexOf(job), 1);
  const member = [...members].find((each) => each.job === job);
  if (isForced) member?.endAfter(GRACE_MILLISECONDS);
  dispatch();
  return member !== undefined;
}
