import { crc32 } from "../../host/deflate.js";
import type { ByteSource } from "../../host/files.js";
import { readNumber } from "../bytes/blocks.js";
import { type ByteReader, headOf, withBytes } from "../bytes/reader.js";
import { inflated, sizeOf, sliceOf } from "../bytes/source.js";
import { formatError } from "../format-error.js";
import { enforceLimit, type Limits } from "../limits.js";
import { decodeLine } from "../text/encoding.js";
import { type Entry as ListedEntry, LONGEST_LINK, listMembers } from "./listing.js";
import { checkMemberCount, type Member, memberName } from "./member.js";
import {
  DEFLATED,
  DIRECTORY_ENTRY,
  END,
  LOCAL_HEADER,
  SEE_ZIP64,
  STORED,
  ZIP64_END,
  ZIP64_LOCATOR,
  ZIP64_TAG,
} from "./zip-records.js";

type Entry = NonNullable<ReturnType<typeof DIRECTORY_ENTRY.read>> & { readonly path: string };

const LONGEST_COMMENT = 0xffff;
const ENCRYPTED = 1;
const MADE_ON_UNIX = 3;
/** The top four bits of a Unix mode, which the external attributes begin with. */
const SYMBOLIC_LINK = 0xa;
const METHOD_NAMES: Readonly<Record<number, string>> = {
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "xz",
};

function damaged({ name }: ByteSource, what: string): Error {
  return formatError(name, undefined, `the zip archive is damaged or cut short: ${what}`);
}

function bytesAt(archive: ByteSource, offset: number, length: number): Uint8Array {
  return headOf(sliceOf(archive, offset, length), length);
}

function findDirectory(archive: ByteSource): { count: number; size: number; offset: number } {
  const size = sizeOf(archive);
  const length = Math.min(size, ZIP64_LOCATOR.length + END.length + LONGEST_COMMENT);
  const tail = bytesAt(archive, size - length, length);
  const at = tail.findLastIndex((byte, k) => byte === 0x50 && END.read(tail.subarray(k)));
  const locator = at < ZIP64_LOCATOR.length ? undefined : ZIP64_LOCATOR.read(tail.subarray(at - ZIP64_LOCATOR.length));
  const end = locator
    ? ZIP64_END.read(bytesAt(archive, Math.min(locator.offset, size), ZIP64_END.length))
    : END.read(tail.subarray(at));
  if (!end || end.offset + end.size > size) throw damaged(archive, "it has no directory");
  return end;
}

/** The Zip64 field has, in order, those of the size, the packed size and the offset that were too large. */
function withZip64(entry: Entry, extra: Uint8Array): Entry {
  for (let at = 0; at + 4 <= extra.length; at += 4 + readNumber(extra.subarray(at + 2, at + 4))) {
    if (readNumber(extra.subarray(at, at + 2)) !== ZIP64_TAG) continue;
    const wide = (["size", "packed", "offset"] as const).filter((name) => entry[name] === SEE_ZIP64);
    const values = wide.map((name, k) => [name, readNumber(extra.subarray(at + 4 + 8 * k, at + 12 + 8 * k))]);
    return { ...entry, ...Object.fromEntries(values) };
  }
  return entry;
}

function readEntry(archive: ByteSource, directory: ByteReader): Entry {
  const take = (length: number): Uint8Array => directory.take(length, "the zip directory");
  const fixed = DIRECTORY_ENTRY.read(take(DIRECTORY_ENTRY.length));
  if (!fixed) throw damaged(archive, "its directory is not where it should be");
  const path = decodeLine(take(fixed.nameLength)).replaceAll("\\", "/");
  const entry = withZip64({ ...fixed, path }, take(fixed.extraLength));
  take(fixed.commentLength);
  return entry;
}

function verified(source: ByteSource, { size, crc }: Entry): ByteSource {
  return {
    name: source.name,
    mostBytes: Math.min(size, source.mostBytes),
    *blocks(blockBytes) {
      let [length, found] = [0, 0];
      for (const block of source.blocks(blockBytes)) {
        length += block.length;
        if (length > size) break;
        found = crc32(block, found);
        yield block;
      }
      if (length !== size) throw damaged(source, `the file does not have the ${size} bytes that the directory says`);
      if (found !== crc) throw damaged(source, "the checksum is wrong");
    },
  };
}

function openEntry(archive: ByteSource, entry: Entry, limits: Limits): ByteSource {
  const { method, offset, size } = entry;
  const name = memberName(archive, entry.path);
  if (entry.flags & ENCRYPTED) throw formatError(name, undefined, "it is encrypted; unpack it first");
  if (method !== STORED && method !== DEFLATED)
    throw formatError(
      name,
      undefined,
      `it is packed with ${METHOD_NAMES[method] ?? `method ${method}`}, which is not read; unpack it first`,
    );
  enforceLimit(limits, "bytes", size, name, `it unpacks to ${size} bytes`);
  const local = offset < archive.mostBytes && LOCAL_HEADER.read(bytesAt(archive, offset, LOCAL_HEADER.length));
  if (!local) throw damaged(archive, `${entry.path} is not where the directory says`);
  const packed = sliceOf(
    archive,
    offset + LOCAL_HEADER.length + local.nameLength + local.extraLength,
    entry.packed,
    name,
  );
  return verified(method === STORED ? packed : inflated(packed, "raw"), entry);
}

/** The content of a symbolic link is its target. */
function listed(archive: ByteSource, entry: Entry, limits: Limits): ListedEntry {
  const { path, madeBy, external } = entry;
  const open = (): ByteSource => openEntry(archive, entry, limits);
  const isLink = madeBy >> 8 === MADE_ON_UNIX && external >>> 28 === SYMBOLIC_LINK;
  if (!isLink) return { kind: "file", path, open };

  let target: string | undefined;
  return { kind: "symbolic link", path, target: () => (target ??= decodeLine(headOf(open(), LONGEST_LINK + 1))) };
}

export function zipMembers(archive: ByteSource, limits: Limits): Member[] {
  const { count, size, offset } = findDirectory(archive);
  checkMemberCount(archive, count);
  const entries = withBytes(sliceOf(archive, offset, size), (directory) =>
    Array.from({ length: count }, () => readEntry(archive, directory)),
  );
  return listMembers(
    archive,
    entries.map((entry) => listed(archive, entry, limits)),
  );
}
