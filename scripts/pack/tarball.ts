// An npm tarball whose bytes depend on its files' paths and contents alone.
import { gzipSync } from "node:zlib";
import { Header } from "tar";

const BLOCK = 512;
/** The date that npm gives its own entries. */
const FIXED_TIME = new Date("1985-10-26T08:15:00Z");
const GZIP_SYSTEM_BYTE = 9;
const UNKNOWN_SYSTEM = 255;

function entry(path: string, content: Buffer): Buffer[] {
  const header = Buffer.alloc(BLOCK);
  const mode = content.subarray(0, 2).toString() === "#!" ? 0o755 : 0o644;
  const needsExtension = new Header({
    path: `package/${path}`,
    type: "File",
    size: content.length,
    mode,
    mtime: FIXED_TIME,
  }).encode(header);
  if (needsExtension) throw new Error(`the path ${path} is too long for a tarball, or is not ASCII`);
  return [header, content, Buffer.alloc(-content.length & (BLOCK - 1))];
}

export function makeTarball(files: ReadonlyMap<string, Buffer>): Buffer {
  const entries = [...files].sort(([a], [b]) => (a < b ? -1 : 1)).flatMap(([path, content]) => entry(path, content));
  const packed = gzipSync(Buffer.concat([...entries, Buffer.alloc(2 * BLOCK)]), { level: 9 });
  packed[GZIP_SYSTEM_BYTE] = UNKNOWN_SYSTEM;
  return packed;
}
