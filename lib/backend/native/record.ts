// The small JSON file beside each shipped binary.
import { fileSystem, requireLazily } from "../../host/process.js";

export interface BinaryRecord {
  /** The fingerprint of the sources that it was made from. */
  readonly sources: string;
  readonly bytes: number;
  readonly crc32: number;
  /** Set by the install script if loading the binary killed a process on this machine. */
  readonly crash?: string;
}

export function recordPath(binary: string): string {
  return binary.replace(/\.\w+$/, ".json");
}

export function readRecord(binary: string): BinaryRecord | undefined {
  try {
    return JSON.parse(fileSystem().readFileSync(recordPath(binary), "utf8"));
  } catch {
    return undefined;
  }
}

export function describeBinary(content: Uint8Array): Pick<BinaryRecord, "bytes" | "crc32"> {
  const { crc32 } = requireLazily("node:zlib") as typeof import("node:zlib");
  return { bytes: content.length, crc32: crc32(content) };
}
