// The program of a worker thread. It answers each request with one reply.

import { type MessagePort, parentPort } from "node:worker_threads";
import { withControl } from "../backend/control.js";
import { type PackedError, packError } from "./errors.js";
import { OPERATIONS, type OperationName } from "./operations.js";
import { receivedOptions, type SentOptions } from "./options.js";
import { pack, unpack } from "./parcel.js";

export interface Request {
  readonly name: OperationName;
  /** The options and then the operands, packed. */
  readonly args: unknown;
  readonly control: Int32Array;
}

export type Reply = { readonly result: unknown } | { readonly error: PackedError };

const port = parentPort as MessagePort;

port.on("message", ({ name, args, control }: Request) => {
  try {
    const result = withControl(control, () => {
      const [options, ...operands] = unpack(args) as [SentOptions, ...unknown[]];
      return Reflect.apply(OPERATIONS[name], undefined, [...operands, receivedOptions(options)]);
    });
    const { packed, transfer } = pack(name, result, "move");
    port.postMessage({ result: packed } satisfies Reply, transfer);
  } catch (error) {
    port.postMessage({ error: packError(error) } satisfies Reply);
  }
});
