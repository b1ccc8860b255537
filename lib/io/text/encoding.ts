import type { ByteSource } from "../../host/files.js";
import { decoderOf, encodeUtf8 } from "../../host/web-classes.js";
import { latin1 } from "../bytes/blocks.js";

/** Text is UTF-16 if it has that byte-order mark, or if one byte of its first character, which is ASCII, is zero. */
function utf16Encoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? "utf-16be" : undefined;
}

/** The text in UTF-8, or in whatever other encoding it has that keeps ASCII as it is. */
export function asText(source: ByteSource, head: Uint8Array): ByteSource {
  const encoding = utf16Encoding(head);
  if (!encoding) return source;
  return {
    name: source.name,
    mostBytes: 2 * source.mostBytes,
    *blocks(blockBytes) {
      const decoder = decoderOf(encoding);
      for (const block of source.blocks(blockBytes)) yield encodeUtf8(decoder.decode(block, { stream: true }));
      yield encodeUtf8(decoder.decode());
    },
  };
}

let utf8: TextDecoder | undefined;

/** UTF-8 if it is valid as that, and otherwise Latin-1: only comments, titles and names can tell the difference. */
export function decodeLine(bytes: Uint8Array): string {
  utf8 ??= decoderOf("utf-8", { fatal: true });
  try {
    return utf8.decode(bytes);
  } catch {
    return decoderOf("latin1").decode(bytes);
  }
}

/** The lines of bytes in which line feeds part them, each as `decodeLine` gives it. */
export function decodeLines(bytes: Uint8Array): string[] {
  utf8 ??= decoderOf("utf-8", { fatal: true });
  try {
    return utf8.decode(bytes).split("\n");
  } catch {
    const bytesOf = (line: string): Uint8Array => Uint8Array.from(line, (byte) => byte.charCodeAt(0));
    return latin1(bytes)
      .split("\n")
      .map((line) => decodeLine(bytesOf(line)));
  }
}
