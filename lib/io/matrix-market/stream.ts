import { checkInteger, checkOptions, checkString } from "../../arguments.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { webClass } from "../../host/web-classes.js";
import type { WebByteStream } from "../../web-types.js";
import { subjectOf, type Writable } from "../subject.js";
import { PRINT_BYTES } from "../text/print.js";
import { writeMatrixMarket } from "./write.js";

/** The settings of `matrixMarketStream`. */
export interface StreamOptions {
  /** The most bytes in a chunk; 1 MiB by default. */
  readonly chunkBytes?: number;
  /** Goes below the banner. */
  readonly comment?: string;
}

const LEAST_PRINTED = 1 << 12;

function* chunksOf(blocks: Iterable<Uint8Array>, chunkBytes: number): Generator<Uint8Array> {
  for (const block of blocks)
    for (let at = 0; at < block.length; at += chunkBytes) yield block.slice(at, at + chunkBytes);
}

/** The Matrix Market text of `A`, made as it is pulled. Values that change meanwhile may show in it. */
export function matrixMarketStream(A: Writable, options?: StreamOptions): WebByteStream {
  checkNoExtra("matrixMarketStream", arguments, 2, AFTER_OPTIONS);
  const where = "matrixMarketStream";
  const { chunkBytes = 1 << 20, comment = "" } = checkOptions(where, options, ["chunkBytes", "comment"]);
  checkInteger(`${where}: chunkBytes`, chunkBytes, 1);
  const settings = { comment: checkString(`${where}: comment`, comment) };
  const blockBytes = Math.max(LEAST_PRINTED, Math.min(chunkBytes, 8 * PRINT_BYTES));
  const chunks = chunksOf(writeMatrixMarket(subjectOf(where, A), settings, blockBytes), chunkBytes);
  return new (webClass("ReadableStream"))<Uint8Array<ArrayBuffer>>(
    {
      pull(controller) {
        const { done, value } = chunks.next();
        if (done) controller.close();
        else controller.enqueue(value as Uint8Array<ArrayBuffer>);
      },
      cancel: () => void chunks.return(undefined),
    },
    { highWaterMark: 0 },
  );
}
