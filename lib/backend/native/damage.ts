// Loading a damaged binary raises a signal that nothing can catch, so each is looked over first.
import { fileSystem } from "../../host/process.js";
import { describeBinary, readRecord } from "./record.js";

const ELF_MAGIC = 0x464c457f;
const ELF_HEADER_BYTES = 64;

/**
 * The least length of a 64-bit little-endian ELF file, from its tables of segments and sections (System V ABI, chapter
 * "Object files"); 0 for any other file. The loaders of macOS and Windows check lengths themselves.
 */
function declaredLength(content: Uint8Array): number {
  const view = new DataView(content.buffer, content.byteOffset, content.length);
  if (content.length < ELF_HEADER_BYTES) return ELF_HEADER_BYTES;
  if (view.getUint32(0, true) !== ELF_MAGIC || content[4] !== 2 || content[5] !== 1) return 0;
  const half = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => Number(view.getBigUint64(at, true));
  const [segments, segmentBytes, segmentCount] = [long(32), Math.max(half(54), 40), half(56)];
  let length = Math.max(segments + segmentBytes * segmentCount, long(40) + half(58) * half(60));
  for (let k = 0; k < segmentCount && length <= content.length; k++) {
    const segment = segments + k * segmentBytes;
    length = Math.max(length, long(segment + 8) + long(segment + 32));
  }
  return length;
}

/** The file's content. Throws the reason if it should not be loaded. */
export function readSoundBinary(file: string): Uint8Array {
  const content = fileSystem().readFileSync(file);
  const record = readRecord(file);
  if (record?.crash) throw new Error(`it crashed when the install script tried it (${record.crash})`);
  if (declaredLength(content) > content.length) throw new Error(`it is cut short, at ${content.length} bytes`);
  // Signing or patching a binary changes its length, and is no damage.
  if (record?.bytes === content.length && record.crc32 !== describeBinary(content).crc32) {
    throw new Error("it is damaged: its checksum is not the recorded one");
  }
  return content;
}
