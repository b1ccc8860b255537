// Puts a solve's inputs into its folder, in the layout that this PETSc reads.
import { closeSync, openSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { floatingType } from "../dtype/promotion.js";
import { NonzerosError } from "../errors.js";
import { closing, writeBlocks } from "../host/write-blocks.js";
import { isPath } from "../io/bytes/source.js";
import { writePetsc } from "../io/petsc/write.js";
import { subjectOf } from "../io/subject.js";
import { checkFiniteMatrix, checkFiniteVector } from "../linalg/finite.js";
import { storeOf } from "../matrix/classes/store-of.js";
import { checkLength, checkSquare } from "../matrix/shape.js";
import { checkVector, defaultDType, valuesOf } from "../vector/given.js";
import { asVector } from "../vector/vector.js";
import { writingTo } from "./full-disk.js";
import { describeInstallation, type Installation } from "./installation.js";
import { headerIn, type Layout, layoutOf, needsWideIntegers, objectIn, type StoredObject } from "./layout.js";
import { WHERE } from "./options.js";
import { checkPath } from "./paths.js";
import { checkContents, openObject } from "./stored-input.js";

/** A matrix or a vector in a file: the user's, or one in the job's folder. */
export interface Input extends StoredObject {
  /** The argument's name, which is also that of the file that the driver reads. */
  readonly name: string;
  readonly isUsers: boolean;
}

/** The matrix or the vector itself, once it is sure to be finite. */
function checkInMemory(name: string, value: unknown): unknown {
  const where = `${WHERE}: ${name}`;
  if (name === "A") {
    checkFiniteMatrix(where, storeOf(where, value).operand());
    return value;
  }

  const given = checkVector(where, value);
  const values = valuesOf(where, given, floatingType(defaultDType(given)));
  checkFiniteVector(where, values);
  return asVector(values);
}

function storeInput(folder: string, name: string, value: unknown): Input {
  const kind = name === "A" ? "sparse" : "vector";
  if (isPath(value)) return { ...openObject(name, checkPath(`${WHERE}: ${name}`, value), kind), name, isUsers: true };

  const path = join(folder, `${name}.given`);
  const blocks = writePetsc(subjectOf(WHERE, checkInMemory(name, value)), { where: WHERE });
  writingTo(WHERE, path, () => closing(openSync(path, "wx"), (file) => writeBlocks(file, blocks)));
  return { ...openObject(name, path, kind), name, isUsers: false };
}

/** The matrix comes first. What is in memory is written before this returns, so the caller may then change it. */
export function storeInputs(folder: string, A: unknown, b: unknown, x0: unknown): Input[] {
  const matrix = storeInput(folder, "A", A);
  const size = checkSquare(WHERE, matrix.shape);

  const vectors = Object.entries(x0 === undefined ? { b } : { b, x0 }).map(([name, value]) =>
    storeInput(folder, name, value),
  );
  for (const { name, entries } of vectors) checkLength(WHERE, name, entries, size, matrix.shape);
  return [matrix, ...vectors];
}

export function checkBuildSuits(inputs: readonly Input[], installation: Installation): void {
  const { layout } = installation;
  const refusal = (need: string, build: string): string =>
    `${WHERE}: ${need}, so it needs a PETSc built ${build}, but this is ${describeInstallation(installation)}. PETSC_DIR chooses another.`;

  const complex = inputs.find((input) => layoutOf(input).isComplex);
  if (complex && !layout.isComplex)
    throw new NonzerosError("ERR_TYPE", refusal(`${complex.name} is complex`, "--with-scalar-type=complex"));

  const [matrix] = inputs;
  if (needsWideIntegers(matrix) && layout.integerBytes === 4)
    throw new NonzerosError(
      "ERR_LIMIT",
      refusal(`A has ${matrix.shape[0]} rows and ${matrix.entries} entries`, "--with-64-bit-indices"),
    );
}

/** Some file systems have no links. */
function tryToLink(target: string, path: string): boolean {
  try {
    symlinkSync(target, path);
    return true;
  } catch {
    return false;
  }
}

/** Checks a user's file, and copies it only if it must. It yields after each block. */
export function* placeInput(folder: string, input: Input, layout: Layout): Generator<void> {
  if (input.isUsers) yield* checkContents(input);

  const path = join(folder, input.name);
  const own = layoutOf(input);
  const isFirstInFile = input.begin === headerIn(own, input).length;
  const isReadable = isFirstInFile && own.integerBytes === layout.integerBytes && own.isComplex === layout.isComplex;
  if (isReadable && !input.isUsers) return renameSync(input.source.name, path);
  if (isReadable && tryToLink(input.source.name, path)) return;

  const file = writingTo(WHERE, path, () => openSync(path, "wx"));
  try {
    for (const block of objectIn(layout, input)) yield writingTo(WHERE, path, () => writeBlocks(file, [block]));
  } finally {
    closeSync(file);
  }
}
