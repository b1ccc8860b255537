// Lists a tar archive. Nothing is unpacked to the disk.
import type { ByteSource } from "../../host/files.js";
import { type ByteReader, withBytes } from "../bytes/reader.js";
import { sliceOf } from "../bytes/source.js";
import { formatError } from "../format-error.js";
import { type Entry, listMembers } from "./listing.js";
import { type Member, memberName } from "./member.js";
import {
  EXTENSION_TYPES,
  isTarHeader,
  RECORD_BYTES,
  readExtension,
  readTarHeader,
  SPARSE,
  type TarHeader,
} from "./tar-header.js";

export { isTarHeader };

const LONGEST_EXTENSION = 1 << 20;
/** The byte that says whether a record of a sparse file's map follows: in the header, and in such a record. */
const MAP_GOES_ON = { header: 482, record: 504 } as const;

/** Gives nothing for what holds no data: a folder, a device, a label or a link with no target. */
function entryOf(archive: ByteSource, { type, path, linkPath, size }: TarHeader, start: number): Entry | undefined {
  const name = memberName(archive, path);
  const refuseSparse = (): never => {
    throw formatError(name, undefined, "it is packed as a sparse file, which is not read; unpack it first");
  };

  if (type === "0" || type === "7") return { kind: "file", path, open: () => sliceOf(archive, start, size, name) };
  if (type === SPARSE) return { kind: "file", path, open: refuseSparse };
  if (type === "1" && linkPath) return { kind: "hard link", path, target: () => linkPath };
  if (type === "2" && linkPath) return { kind: "symbolic link", path, target: () => linkPath };
  return undefined;
}

function skipSparseMap(bytes: ByteReader, header: Uint8Array, path: string): void {
  let goesOn = header[MAP_GOES_ON.header];
  while (goesOn) goesOn = bytes.take(RECORD_BYTES, path)[MAP_GOES_ON.record];
}

function* entriesOf(archive: ByteSource, bytes: ByteReader): Generator<Entry> {
  let overrides: Partial<TarHeader> = {};

  for (let record = bytes.takeUpTo(RECORD_BYTES); record.some(Boolean); record = bytes.takeUpTo(RECORD_BYTES)) {
    const own = readTarHeader(record);
    const isExtension = EXTENSION_TYPES.includes(own.type);
    const header = isExtension ? own : { ...own, ...overrides };
    const { path, size } = header;
    if (!isTarHeader(record) || !Number.isSafeInteger(size) || size < 0) {
      const reason = `the tar header before byte ${bytes.position} is damaged or cut short`;
      throw formatError(archive.name, undefined, reason);
    }
    if (own.type === SPARSE) skipSparseMap(bytes, record, path);

    if (isExtension && size <= LONGEST_EXTENSION) {
      overrides = { ...overrides, ...readExtension(own.type, bytes.take(size, path)) };
    } else {
      overrides = {};
      const entry = entryOf(archive, header, bytes.position);
      if (entry) yield entry;
      if (bytes.advance(size) < size)
        throw formatError(
          memberName(archive, path),
          undefined,
          "the archive ends before this file does; is it cut off?",
        );
    }

    const padding = Math.ceil(size / RECORD_BYTES) * RECORD_BYTES - size;
    bytes.advance(padding);
  }
}

/** The whole archive is read, since `tar -r` puts the newest copy of a file at the end. */
export function tarMembers(archive: ByteSource): Member[] {
  return withBytes(archive, (bytes) => listMembers(archive, entriesOf(archive, bytes)));
}
