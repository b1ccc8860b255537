// MATLAB's .mat files, of version 4 and of version 5, which `save -v6` and `save -v7` write.
import type { ByteSource } from "../../host/files.js";
import { latin1, viewOf } from "../bytes/blocks.js";
import type { FileHeader, FormatReader } from "../contents.js";
import { formatError } from "../format-error.js";
import { enforceSize } from "../limits.js";
import type { ReadSettings } from "../options.js";
import { decodeLine } from "../text/encoding.js";
import { FILE_HEADER_BYTES, ORDER_MARK, TEXT_BYTES, VERSION_5, VERSION_AT } from "./codes.js";
import { chooseVariable, type MatlabMatrix, type Variable } from "./variable.js";
import { listVersion4, startsMatlab4 } from "./version-4.js";
import { listVersion5 } from "./version-5.js";

const SIGNATURE = /^MATLAB \d\.\d MAT-file,? ?/;
const VERSION_7_3 = 0x0200;

function readerOf(
  list: (source: ByteSource, settings: ReadSettings) => Variable[],
  member: string | undefined,
  comments: string[],
): FormatReader {
  function open(
    source: ByteSource,
    settings: ReadSettings,
  ): { variable: Variable; matrix: MatlabMatrix; header: FileHeader } {
    const variable = chooseVariable(source.name, list(source, settings), member, settings.wanted);
    const matrix = variable.open();
    const { shape, entries, field } = matrix;
    const layout = variable.kind === "sparse" ? "coordinate" : "array";
    return {
      variable,
      matrix,
      header: { format: "mat", layout, shape, entries, field, symmetry: "general", comments },
    };
  }

  return {
    header: (source, settings) => open(source, settings).header,

    read(source, settings) {
      const { variable, matrix, header } = open(source, settings);
      enforceSize(settings.limits, source.name, header.shape, header.entries);
      const reading = { description: `MATLAB's ${variable.kind} matrix ${variable.name}` };
      return { header, stored: matrix.read(), indexBase: 1, reading };
    },
  };
}

/** The version and the byte order, which end the header. Its text may say anything. */
function versionOf(head: Uint8Array): { version: number; isLittleEndian: boolean } | undefined {
  if (head.length < FILE_HEADER_BYTES) return undefined;

  const view = viewOf(head);
  const isLittleEndian = [true, false].find((each) => view.getUint16(VERSION_AT + 2, each) === ORDER_MARK);
  return isLittleEndian === undefined
    ? undefined
    : { version: view.getUint16(VERSION_AT, isLittleEndian), isLittleEndian };
}

/** The reader for a file that begins so, if it is a MAT-file. `member` names the variable. */
export function matlabReader(file: string, head: Uint8Array, member: string | undefined): FormatReader | undefined {
  if (startsMatlab4(head)) return readerOf(listVersion4, member, []);

  const { version, isLittleEndian = true } = versionOf(head) ?? {};
  if (version === VERSION_7_3 || latin1(head).startsWith("MATLAB 7.3 MAT-file")) {
    const advice = "load it in MATLAB, and save it again with save('name.mat', '-v7')";
    throw formatError(
      file,
      undefined,
      `it is a MATLAB .mat file of version 7.3, which is HDF5 and is not read; ${advice}`,
    );
  }
  if (version !== VERSION_5) return undefined;

  const text = decodeLine(head.subarray(0, TEXT_BYTES)).replace(SIGNATURE, "").split("\0", 1)[0].trim();
  const list = (source: ByteSource, settings: ReadSettings): Variable[] =>
    listVersion5({ source, isLittleEndian, settings }, member);
  return readerOf(list, member, text ? [text] : []);
}
