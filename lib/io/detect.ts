// Tells a file's format from its content, going through whatever it is packed in.
import type { ByteSource } from "../host/files.js";
import { chooseMember } from "./archive/member.js";
import { isTarHeader, tarMembers } from "./archive/tar.js";
import { zipMembers } from "./archive/zip-read.js";
import { startsBoeing } from "./boeing/header.js";
import { BOEING } from "./boeing/read.js";
import { latin1 } from "./bytes/blocks.js";
import { headOf } from "./bytes/reader.js";
import { inflated, limited } from "./bytes/source.js";
import type { FormatReader } from "./contents.js";
import { formatError } from "./format-error.js";
import { matlabReader } from "./matlab/read.js";
import { startsMatrixMarket } from "./matrix-market/header.js";
import { MATRIX_MARKET } from "./matrix-market/read.js";
import { COMMENT, LONG_DOUBLE_BITS, NpzArrays } from "./numpy/arrays.js";
import { NPY_MAGIC } from "./numpy/npy-header.js";
import { npyReader, sparseNpzReader } from "./numpy/read.js";
import { octaveReader } from "./octave/read.js";
import { startsOctave } from "./octave/variables.js";
import type { ReadSettings } from "./options.js";
import { petscIntegerBytes } from "./petsc/objects.js";
import { PETSC } from "./petsc/read.js";
import { detectPlainText } from "./plain-text.js";
import { asText } from "./text/encoding.js";
import { withText } from "./text/reader.js";
import { unreadFormat, unreadZip } from "./unread-formats.js";

export interface Detected {
  readonly reader: FormatReader;
  readonly source: ByteSource;
  /** Whether the file, though it is no archive, holds several matrices among which `member` chooses. */
  readonly hasMembers?: boolean;
  /** Whether `columns` chooses anything in it. */
  readonly hasColumns?: boolean;
}

const HEAD_BYTES = 512;
const HEAD_LINES = 20;
/** An archive can hold itself. */
const MOST_LAYERS = 5;

function firstLines(source: ByteSource): string[] {
  return withText(source, (text) => {
    const lines: string[] = [];
    while (lines.length < HEAD_LINES) {
      const line = text.nextFilledLine();
      if (line === undefined) break;
      lines.push(line.slice(0, HEAD_BYTES));
    }
    return lines;
  });
}

/** A caller who gives the index base, and names no variable, takes an Octave file for a plain table. */
function isReadAsOctave(lines: readonly string[], { indexBase, member }: ReadSettings): boolean {
  return startsOctave(lines) && (indexBase === undefined || member !== undefined);
}

function detectText(raw: ByteSource, head: Uint8Array, settings: ReadSettings): Detected {
  const source = asText(raw, head);
  const isBinary = headOf(source, HEAD_BYTES).includes(0);
  const lines = isBinary ? [] : firstLines(source);
  // This comes first, since a title can say anything.
  if (startsBoeing(lines)) return { reader: BOEING, source };
  const unread =
    unreadFormat(head) ??
    (isBinary ? "it holds binary data in no format that is known, or text with a NUL byte in it" : undefined);
  if (unread) throw formatError(source.name, undefined, unread);
  if (lines.length === 0) throw formatError(source.name, 1, "the file is empty");
  if (startsMatrixMarket(lines)) return { reader: MATRIX_MARKET, source };
  if (isReadAsOctave(lines, settings)) return { reader: octaveReader(settings.member), source, hasMembers: true };
  return { ...detectPlainText(source, settings), source };
}

function detectUnpacked(source: ByteSource, head: Uint8Array, settings: ReadSettings): Detected {
  if (latin1(head).startsWith(NPY_MAGIC)) return { reader: npyReader(), source };
  if (petscIntegerBytes(head)) return { reader: PETSC, source };

  const matlab = matlabReader(source.name, head, settings.member);
  return matlab ? { reader: matlab, source, hasMembers: true } : detectText(source, head, settings);
}

function detectInZip(archive: ByteSource, settings: ReadSettings, layers: number): Detected {
  const members = zipMembers(archive, settings.limits);
  const unread = unreadZip(members.map(({ path }) => path));
  if (unread) throw formatError(archive.name, undefined, unread);
  if (members.length === 0 || !members.every(({ path }) => path.endsWith(".npy")))
    return detectInMember(chooseMember(archive, members, settings), settings, layers);
  const arrays = new NpzArrays(archive.name, members);
  const isSparse = arrays.has("format") || (arrays.has("shape") && arrays.has("data"));
  if (isSparse && settings.member === undefined) return { reader: sparseNpzReader(arrays), source: archive };
  const matrices = members.filter(({ path }) => path !== `${COMMENT}.npy` && path !== `${LONG_DOUBLE_BITS}.npy`);
  return { reader: npyReader(arrays), source: chooseMember(archive, matrices, settings) };
}

function detectInMember(member: ByteSource, settings: ReadSettings, layers: number): Detected {
  return unwrap(member, { ...settings, member: undefined }, layers + 1);
}

function unwrap(given: ByteSource, settings: ReadSettings, layers: number): Detected {
  if (layers > MOST_LAYERS)
    throw formatError(given.name, undefined, `it is packed more than ${MOST_LAYERS} times over`);
  const source = limited(given, settings.limits);
  const head = headOf(source, HEAD_BYTES);
  const start = latin1(head);
  if (start.startsWith("\x1f\x8b")) return unwrap(inflated(source, "gzip"), settings, layers + 1);
  if (start.startsWith("PK\x03\x04") || start.startsWith("PK\x05\x06")) return detectInZip(source, settings, layers);
  if (isTarHeader(head)) return detectInMember(chooseMember(source, tarMembers(source), settings), settings, layers);

  const detected = detectUnpacked(source, head, settings);
  if (settings.member !== undefined && !detected.hasMembers)
    throw formatError(source.name, undefined, "it is not an archive, so { member } chooses nothing");
  return detected;
}

export function detect(given: ByteSource, settings: ReadSettings): Detected {
  const detected = unwrap(given, settings, 0);
  if (settings.columns && !detected.hasColumns)
    throw formatError(detected.source.name, undefined, "it is not a plain table, so { columns } chooses nothing");
  return detected;
}
