// Every public function and method as one list, for the sweeps of options and of extra arguments.
import { contentsOf } from "../support/contents.js";
import { isClass, methodsOf } from "../support/surface.js";
import { receivers } from "./calls.js";

export interface PublicFunction {
  /** The receiver's key in calls.ts. */
  owner: string;
  name: string;
  makeReceiver: () => any;
  /** One good list of all its arguments. */
  makeArguments: () => any[];
}

export function publicFunctions(folder: string): PublicFunction[] {
  // Those makers are wrappers, which pass on no more than they name.
  const { "the makers of wide values": _, ...all } = receivers(folder);

  return Object.entries(all).flatMap(([owner, [makeReceiver, table]]) => {
    const sample = makeReceiver();
    const own = Object.keys(sample).filter((name) => typeof sample[name] === "function" && !isClass(sample[name]));
    return [...own, ...methodsOf(sample)].map((name) => ({ owner, name, makeReceiver, makeArguments: table[name] }));
  });
}

/** What the call throws or rejects with, if anything. */
export async function errorOf({ makeReceiver, name }: PublicFunction, args: unknown[]): Promise<any> {
  try {
    await makeReceiver()[name](...args);
    return undefined;
  } catch (error) {
    return error;
  }
}

/** The options that it takes, as its own refusal of an unknown one lists them. */
export async function optionsOf(fn: PublicFunction): Promise<string[]> {
  const args = fn.makeArguments();
  if (args.at(-1)?.constructor !== Object) return [];

  const error = await errorOf(fn, args.with(-1, { ...args.at(-1), noSuchOption: 1 }));
  const listed = /^[\w.]+: unknown option "noSuchOption"; the options are (.*)$/.exec(error?.message ?? "");
  if (!listed) return [];
  return [...listed[1].split(", "), ...(fn.owner === "nonzeros/promises" ? ["signal", "onProgress"] : [])];
}

/** All that a user can see of a result, as text. */
export async function appearanceOf(value: any): Promise<string> {
  if (value instanceof ReadableStream) {
    const chunks: unknown[] = [];
    for await (const chunk of value) chunks.push(chunk);
    return contentsOf(chunks);
  }
  const facts = ["dtype", "itype", "symmetry", "storeZeros", "byteLength"].map(
    (fact) => (value?.matrix ?? value)?.[fact],
  );
  return `${Object.prototype.toString.call(value)} ${facts} ${contentsOf(value)}`;
}
