// Lists the variables of a version 5 file, and the arrays within its structs and cells. Versions 6 and 7 are the same.

import { viewOf } from "../bytes/blocks.js";
import { withBytes } from "../bytes/reader.js";
import { enforceLimit } from "../limits.js";
import { type ArrayHeader, nameIn, readArrayHeader, readIntegers } from "./array-header.js";
import {
  CELL_CLASS,
  CLASS_CODES,
  FILE_HEADER_BYTES,
  MATRIX_TYPE,
  SPARSE_CLASS,
  STRUCT_CLASS,
  TYPE_CODES,
  typeWithCode,
} from "./codes.js";
import { ElementReader, withVariable } from "./elements.js";
import { openArray, type Version5File } from "./open-array.js";
import { isNumeric, MOST_VARIABLES, tooManyError, type Variable } from "./variable.js";

const MOST_LEVELS = 64;
const MOST_FIELD_BYTES = 1 << 22;
/** A longer cell or struct array is a list of labels or records. It is searched only if `member` points into it. */
const MOST_SEARCHED_ITEMS = 1000;
const OTHER_CLASSES = new Map([
  [CELL_CLASS, "a cell array"],
  [STRUCT_CLASS, "a struct"],
  [SPARSE_CLASS, "sparse"],
  [4, "text"],
  [16, "a function handle"],
]);

function kindOf({ classCode }: ArrayHeader): string {
  return typeWithCode(CLASS_CODES, classCode) ? "dense" : (OTHER_CLASSES.get(classCode) ?? "an object");
}

/** Octave gives a sparse logical array the class of a dense one. Row indices and more follow, where values should. */
function isSparseFromOctave(elements: ElementReader, header: ArrayHeader, end: number): boolean {
  if (!header.isLogical || header.classCode !== CLASS_CODES.uint8 || elements.bytes.position >= end) return false;

  const first = elements.tag(end);
  return first.type === TYPE_CODES.int32 && first.end < end;
}

function readFieldNames(elements: ElementReader, end: number): string[] {
  const [width = 0] = readIntegers(elements, end, 1, "length of field names");
  const names = elements.short(elements.tag(end), MOST_FIELD_BYTES, "field names");
  if (names.length === 0) return [];
  if (width <= 0 || names.length % width !== 0)
    throw elements.refuse(`has ${names.length} bytes of field names, each of ${width}`);
  if (names.length / width > MOST_VARIABLES) throw tooManyError(elements.bytes.name);

  return Array.from({ length: names.length / width }, (_, k) => nameIn(names.subarray(k * width, (k + 1) * width)));
}

class Listing {
  readonly variables: Variable[] = [];
  /** The variables, fields and cells that have been looked at, and the names of fields. */
  #visits = 0;

  constructor(
    private readonly file: Version5File,
    private readonly member: string | undefined,
  ) {}

  count(visits = 1): void {
    this.#visits += visits;
    if (this.#visits > 4 * MOST_VARIABLES) throw tooManyError(this.file.source.name);
  }

  #isSearched(name: string, items: number): boolean {
    return this.member === undefined ? items <= MOST_SEARCHED_ITEMS : this.#leadsToMember(name);
  }

  #leadsToMember(name: string): boolean {
    return [".", "(", "{"].some((mark) => this.member?.startsWith(name + mark));
  }

  /** Lists the array whose elements come next, and all within it. A variable gets its name from them. */
  add(elements: ElementReader, end: number, path: string | undefined, level: number): void {
    const declared = readArrayHeader(elements, end);
    const begin = elements.bytes.position;
    const header = isSparseFromOctave(elements, declared, end) ? { ...declared, classCode: SPARSE_CLASS } : declared;
    const name = path ?? header.name;
    // The one variable with no name holds the contents of MATLAB's objects.
    if (name === "") return;

    const { sizes, classCode } = header;
    const place = { name, header, offset: elements.offset, begin, end };
    const variable = { name, kind: kindOf(header), sizes, open: () => openArray(this.file, place) };
    this.variables.push(variable);
    if (this.variables.length > MOST_VARIABLES) throw tooManyError(this.file.source.name);

    const items = sizes.reduce((a, b) => a * b);
    if ((classCode !== CELL_CLASS && classCode !== STRUCT_CLASS) || !this.#isSearched(name, items)) return;
    if (level >= MOST_LEVELS) throw elements.refuse(`nests structs and cells more than ${MOST_LEVELS} deep`);

    const fields = classCode === STRUCT_CLASS ? readFieldNames(elements, end) : undefined;
    this.count(fields?.length ?? 0);
    for (let item = 1; item <= items && fields?.length !== 0; item++) {
      const owner = items === 1 ? name : `${name}(${item})`;
      const paths = fields?.map((field) => `${owner}.${field}`) ?? [`${name}{${item}}`];
      for (const inner of paths) this.#addInner(elements, end, inner, level + 1, items);
    }
  }

  #addInner(elements: ElementReader, end: number, path: string, level: number, items: number): void {
    this.count();
    const tag = elements.tag(end);
    if (tag.type !== MATRIX_TYPE) throw elements.refuse(`has an element of type ${tag.type} where an array should be`);

    // An element with no bytes is a field or a cell that was never set.
    const isListed = items <= MOST_SEARCHED_ITEMS || path === this.member || this.#leadsToMember(path);
    if (tag.length > 0 && isListed) this.add(elements, tag.begin + tag.length, path, level);
    elements.skipTo(tag.end);
  }
}

function listOnce(file: Version5File, member: string | undefined): Variable[] {
  const { source, isLittleEndian, settings } = file;
  const listing = new Listing(file, member);
  let unpackedBytes = 0;

  withBytes(source, (bytes) => {
    bytes.skip(FILE_HEADER_BYTES, "the header of a MATLAB .mat file");
    for (;;) {
      const outer = new ElementReader(bytes, isLittleEndian, bytes.position);
      const first = bytes.takeUpTo(4);
      if (first.length === 0) return;
      if (first.length < 4) throw outer.refuse("is cut off");

      listing.count();
      withVariable(outer, viewOf(first).getUint32(0, isLittleEndian), settings.limits, (elements, matrix) => {
        const { position } = elements.bytes;
        if (matrix.length > 0) listing.add(elements, matrix.end, undefined, 0);
        unpackedBytes += elements.bytes.position - position;
      });
      enforceLimit(
        settings.limits,
        "bytes",
        unpackedBytes,
        source.name,
        `it unpacks to at least ${unpackedBytes} bytes`,
      );
    }
  });
  return listing.variables;
}

/** Only the way to `member` is searched, unless it leads to no matrix: then the message needs the other names. */
export function listVersion5(file: Version5File, member: string | undefined): Variable[] {
  const variables = listOnce(file, member);
  const named = variables.filter(({ name }) => name === member);
  return member === undefined || named.some(isNumeric) ? variables : [...listOnce(file, undefined), ...named];
}
