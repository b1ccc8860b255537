// Writes a PETSc matrix from blocks of rows. The file has all the rows' lengths, then all the columns, then all the values,
// in integers whose size depends on the total. So the blocks wait in a spool, and are put together at the end.
import { closeSync, openSync, readSync, unlinkSync } from "node:fs";
import { checkOptions } from "../arguments.js";
import { hasFileAttributes } from "../backend/file-attributes.js";
import { isComplex } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import type { ByteSource } from "../host/files.js";
import { writeBlocks } from "../host/write-blocks.js";
import { writeFile } from "../host/write-file.js";
import { findObject } from "../io/petsc/objects.js";
import { writePetsc } from "../io/petsc/write.js";
import { subjectOf } from "../io/subject.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { storeOf } from "../matrix/classes/store-of.js";
import { checkShape, formatShape, type Shape, shapeError } from "../matrix/shape.js";
import type { WebURL } from "../web-types.js";
import { writingTo } from "./full-disk.js";
import { headerIn, type Layout, needsWideIntegers, SECTIONS, type StoredObject, sectionIn } from "./layout.js";
import { checkOutputPath } from "./paths.js";

/** What `petscMatrixWriter` gives. */
export interface PetscMatrixWriter {
  /** Adds the next rows, with all the columns. */
  append(blockOfRows: SparseMatrix): void;
  /** Makes the file, once all the rows are there. Until then, an old file is untouched. */
  close(): void;
  /** Gives up, and frees the disk. After `close` it does nothing. */
  abort(): void;
}

const WHERE = "petscMatrixWriter";

function partOfSpool(spool: number, offset: number, size: number): ByteSource {
  return {
    name: "the spool",
    size,
    mostBytes: size,
    *blocks(blockBytes, start = 0) {
      const block = new Uint8Array(Math.min(blockBytes, size));
      for (let at = start, length = 1; at < size && length > 0; at += length) {
        length = readSync(spool, block, 0, Math.min(block.length, size - at), offset + at);
        yield block.subarray(0, length);
      }
    },
  };
}

class SpooledWriter implements PetscMatrixWriter {
  #spool: number | undefined;
  /** Where each block ends in the spool. It is a PETSc matrix by itself there. */
  readonly #ends = [0];
  #rows = 0;
  #entries = 0;
  #isComplex = false;

  constructor(
    private readonly path: string,
    private readonly shape: Shape,
  ) {
    // With no name, it goes when the process does, however that ends.
    const name = `${path.slice(0, path.lastIndexOf("/") + 1)}.nonzeros-${crypto.randomUUID()}.tmp`;
    this.#spool = writingTo(WHERE, path, () => openSync(name, "wx+", 0o600));
    unlinkSync(name);
  }

  #openSpool(where: string): number {
    if (this.#spool === undefined) throw new NonzerosError("ERR_ARGUMENT", `${where}: the writer is closed`);
    return this.#spool;
  }

  append(blockOfRows: SparseMatrix): void {
    checkNoExtra("append", arguments, 1);
    const spool = this.#openSpool("append");
    const { shape, dtype } = storeOf("append: the block", blockOfRows);
    const left = this.shape[0] - this.#rows;
    if (shape[1] !== this.shape[1] || shape[0] > left)
      throw shapeError(
        "append",
        `the block is ${formatShape(shape)}, but what is left of the matrix is ${formatShape([left, this.shape[1]])}`,
      );

    const start = this.#ends[this.#ends.length - 1];
    let end = start;
    for (const bytes of writePetsc(subjectOf("append", blockOfRows), { where: "append" })) {
      writingTo("append", this.path, () => writeBlocks(spool, [bytes], end));
      end += bytes.length;
    }

    this.#entries += findObject(partOfSpool(spool, start, end - start), { wanted: "sparse" }).entries;
    this.#ends.push(end);
    this.#rows += shape[0];
    this.#isComplex ||= isComplex(dtype);
  }

  #blockAt(spool: number, k: number): StoredObject {
    const source = partOfSpool(spool, this.#ends[k - 1], this.#ends[k] - this.#ends[k - 1]);
    return { ...findObject(source, { wanted: "sparse" }), source };
  }

  *#whole(spool: number): Generator<Uint8Array> {
    const matrix = { kind: "sparse", shape: this.shape, entries: this.#entries } as const;
    const layout: Layout = { integerBytes: needsWideIntegers(matrix) ? 8 : 4, isComplex: this.#isComplex };

    yield headerIn(layout, matrix);
    for (const section of SECTIONS)
      for (let k = 1; k < this.#ends.length; k++) yield* sectionIn(layout, this.#blockAt(spool, k), section);
  }

  close(): void {
    checkNoExtra("close", arguments, 0);
    const spool = this.#openSpool("close");
    if (this.#rows < this.shape[0])
      throw shapeError("close", `only ${this.#rows} of the ${this.shape[0]} rows were appended`);

    writingTo("close", this.path, () => writeFile(this.path, this.#whole(spool), hasFileAttributes));
    this.abort();
  }

  abort(): void {
    if (this.#spool !== undefined) closeSync(this.#spool);
    this.#spool = undefined;
  }
}

/** Writes a matrix that no one machine could hold, a block of rows at a time. It needs twice the file's room on its disk. */
export function petscMatrixWriter(
  path: string | WebURL,
  options: { readonly shape: readonly number[] },
): PetscMatrixWriter {
  checkNoExtra(WHERE, arguments, 2, AFTER_OPTIONS);
  const shape = checkShape(WHERE, checkOptions(WHERE, options, ["shape"]).shape);
  return new SpooledWriter(checkOutputPath(`${WHERE}: path`, path), shape);
}
