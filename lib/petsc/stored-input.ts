// Opens and checks a PETSc file. PETSc itself trusts one, and would crash on a damaged one or give a wrong answer.

import { statSync } from "node:fs";
import { counted } from "../counted.js";
import { NonzerosError } from "../errors.js";
import { fileSource } from "../host/files.js";
import { headOf } from "../io/bytes/reader.js";
import { formatError } from "../io/format-error.js";
import { findObject, petscIntegerBytes } from "../io/petsc/objects.js";
import { blocksOf, integerAt, layoutOf, type StoredObject } from "./layout.js";

export function isPetscFile(path: string): boolean {
  return statSync(path).isFile() && petscIntegerBytes(headOf(fileSource(path), 8)) !== undefined;
}

/** It reads only the header. `name` is the argument's, for messages. */
export function openObject(name: string, path: string, kind: "sparse" | "vector"): StoredObject {
  if (!isPetscFile(path))
    throw formatError(
      path,
      undefined,
      `${name} must be a PETSc binary file; writeMatrix or nonzeros convert makes one`,
    );

  const source = fileSource(path);
  const object = findObject(source, { wanted: kind });
  if (object.kind === kind) return { ...object, source };

  const words = { sparse: "a sparse matrix", dense: "a dense matrix", vector: "a vector" };
  throw formatError(path, undefined, `it holds ${words[object.kind]}, but ${name} must be ${words[kind]}`);
}

function* checkValues(object: StoredObject): Generator<void> {
  const parts = layoutOf(object).isComplex ? 2 : 1;
  let passed = 0;
  for (const view of blocksOf(object, "values")) {
    for (let at = 0; at < view.byteLength; at += 8) {
      if (Number.isFinite(view.getFloat64(at))) continue;
      const found = `value ${Math.floor((passed + at / 8) / parts)} is ${view.getFloat64(at)}, but must be finite`;
      throw new NonzerosError("ERR_ARGUMENT", `${object.source.name}: ${found}`, { file: object.source.name });
    }
    passed += view.byteLength / 8;
    yield;
  }
}

/** Follows the rows' lengths, as their columns are read. */
class RowCursor {
  row = -1;
  readonly #blocks: Generator<DataView>;
  readonly #bytes: number;
  #view: DataView = new DataView(new ArrayBuffer(0));
  #at = 0;

  constructor(private readonly matrix: StoredObject) {
    this.#blocks = blocksOf(matrix, "lengths");
    this.#bytes = layoutOf(matrix).integerBytes;
  }

  /** Goes to the next row that has entries, and gives their number; or 0 at the end. */
  nextLength(): number {
    while (this.row + 1 < this.matrix.shape[0]) {
      if (this.#at === this.#view.byteLength) {
        this.#view = this.#blocks.next().value;
        this.#at = 0;
      }
      const length = integerAt(this.#view, this.#at, this.#bytes);
      this.#at += this.#bytes;
      this.row++;

      if (length < 0) throw formatError(this.matrix.source.name, undefined, `row ${this.row} has the length ${length}`);
      if (length > 0) return length;
    }
    return 0;
  }

  close(): void {
    this.#blocks.return(undefined);
  }
}

function* checkPattern(matrix: StoredObject): Generator<void> {
  const { integerBytes } = layoutOf(matrix);
  const { source, shape, entries } = matrix;
  const miscounted = (): Error =>
    formatError(source.name, undefined, `its rows do not have the ${entries} entries that its header declares`);

  const rows = new RowCursor(matrix);
  try {
    let left = 0;
    let last = -1;
    for (const view of blocksOf(matrix, "columns")) {
      for (let at = 0; at < view.byteLength; at += integerBytes, left--) {
        if (left === 0) {
          left = rows.nextLength();
          last = -1;
          if (left === 0) throw miscounted();
        }

        const column = integerAt(view, at, integerBytes);
        if (column <= last || column >= shape[1]) {
          const fault = column >= 0 && column <= last ? "out of order" : `outside the ${counted(shape[1], "column")}`;
          throw formatError(source.name, undefined, `row ${rows.row} has column ${column}, which is ${fault}`);
        }
        last = column;
      }
      yield;
    }
    if (left > 0 || rows.nextLength() > 0) throw miscounted();
  } finally {
    rows.close();
  }
}

/** Reads it all, in little memory. It yields after each block, so that the caller can let other work run. */
export function* checkContents(object: StoredObject): Generator<void> {
  if (object.kind === "sparse") yield* checkPattern(object);
  yield* checkValues(object);
}
