// Writes an archive front to back: each file's sizes follow its data. Like NumPy, it uses Zip64 whatever the sizes.
import { crc32, deflate } from "../../host/deflate.js";
import { encodeUtf8 } from "../../host/web-classes.js";
import { numberBytes } from "../bytes/blocks.js";
import {
  DEFLATED,
  DESCRIPTOR,
  DIRECTORY_ENTRY,
  END,
  LOCAL_HEADER,
  SEE_ZIP64,
  ZIP64_END,
  ZIP64_LOCATOR,
  ZIP64_TAG,
} from "./zip-records.js";

const ZIP64_VERSION = 45;
const HAS_DESCRIPTOR = 8;
/** 1 January 1980, so that the same matrix always gives the same bytes. */
const FIRST_DATE = 0x21;

function zip64Field(...numbers: number[]): number[] {
  return [
    ...numberBytes(ZIP64_TAG, 2),
    ...numberBytes(8 * numbers.length, 2),
    ...numbers.flatMap((number) => numberBytes(number, 8)),
  ];
}

/** Yields one file, which begins at `offset`, and returns its entry in the directory and where it ends. */
function* writeMember(
  path: string,
  blocks: Iterable<Uint8Array>,
  offset: number,
  level: number,
): Generator<Uint8Array, { entry: number[]; end: number }> {
  const name = encodeUtf8(path);
  const fixed = {
    needs: ZIP64_VERSION,
    flags: HAS_DESCRIPTOR,
    method: DEFLATED,
    date: FIRST_DATE,
    packed: SEE_ZIP64,
    size: SEE_ZIP64,
    nameLength: name.length,
  };
  const unknown = zip64Field(0, 0);
  const header = Uint8Array.from([
    ...LOCAL_HEADER.write({ ...fixed, extraLength: unknown.length }),
    ...name,
    ...unknown,
  ]);
  const totals = { crc: 0, packed: 0, size: 0 };
  function* counted(): Generator<Uint8Array> {
    for (const block of blocks) {
      totals.crc = crc32(block, totals.crc);
      totals.size += block.length;
      yield block;
    }
  }
  yield header;
  for (const block of deflate("raw", level, counted())) {
    totals.packed += block.length;
    yield block;
  }
  yield Uint8Array.from(DESCRIPTOR.write(totals));
  const extra = zip64Field(totals.size, totals.packed, offset);
  const entry = DIRECTORY_ENTRY.write({
    ...fixed,
    madeBy: ZIP64_VERSION,
    crc: totals.crc,
    extraLength: extra.length,
    offset: SEE_ZIP64,
  });
  return { entry: [...entry, ...name, ...extra], end: offset + header.length + totals.packed + DESCRIPTOR.length };
}

export function* writeZip(
  files: readonly (readonly [path: string, blocks: Iterable<Uint8Array>])[],
  level: number,
): Generator<Uint8Array> {
  const directory: number[] = [];
  let offset = 0;
  for (const [path, blocks] of files) {
    const { entry, end } = yield* writeMember(path, blocks, offset, level);
    directory.push(...entry);
    offset = end;
  }
  const totals = { countHere: files.length, count: files.length, size: directory.length, offset };
  yield Uint8Array.from([
    ...directory,
    ...ZIP64_END.write({ ...totals, rest: ZIP64_END.length - 12, madeBy: ZIP64_VERSION, needs: ZIP64_VERSION }),
    ...ZIP64_LOCATOR.write({ offset: offset + directory.length, disks: 1 }),
    ...END.write({ ...totals, offset: Math.min(offset, SEE_ZIP64) }),
  ]);
}
