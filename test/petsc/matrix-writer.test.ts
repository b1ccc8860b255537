import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { encodeMatrix, eye, random as randomSparse, vstack } from "nonzeros";
import { petscMatrixWriter } from "nonzeros/petsc";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import { temporaryFolder, writeFile } from "../support/processes.js";
import { pick, seeded } from "../support/random.js";
import { expectError } from "../support/values.js";

it("writes the bytes that writeMatrix would, from blocks of any format, dtype and size", () => {
  const path = join(temporaryFolder(), "A.petsc");
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const cols = seed === 0 ? 1500 : 1 + random(9);
    const blocks: any[] = range(1 + random(4)).map((k) => {
      const types: any = {
        dtype: pick(random, ["float32", "float64", "float64", "complex128"]),
        itype: pick(random, ["int32", "int64"]),
      };
      const block = randomSparse([seed === 0 ? 150 : random(5), cols], { density: 0.4, seed: seed + k, ...types });
      return pick(random, [block, block.toCSC(), block.toCOO()]);
    });
    const whole = vstack(blocks);

    const writer = petscMatrixWriter(path, { shape: whole.shape });
    for (const block of blocks) writer.append(block);
    writer.close();
    expect(readFileSync(path).equals(encodeMatrix(whole, { format: "petsc" }))).toBe(true);
  }
});

it("takes 64-bit integers for a matrix that needs them", () => {
  const path = join(temporaryFolder(), "A.petsc");
  const wide = eye([2, 2 ** 33], { k: 2 ** 32 + 5 });
  const writer = petscMatrixWriter(path, { shape: wide.shape });
  for (const row of [0, 1]) writer.append(wide.slice(row));
  writer.close();
  expect(readFileSync(path).equals(encodeMatrix(wide, { format: "petsc" }))).toBe(true);
});

it("refuses a block that does not fit and goes on, and leaves the old file until it is closed", () => {
  const folder = temporaryFolder();
  const path = writeFile(folder, "A.petsc", "old");
  const I = eye(3);
  const [writer, abandoned] = [0, 1].map(() => petscMatrixWriter(path, { shape: [3, 3] }));

  writer.append(I.slice([0, 1]));
  expectError(() => writer.append(I), "ERR_SHAPE", "what is left of the matrix is 1 × 3");
  expectError(() => writer.append(eye(1)), "ERR_SHAPE", "the block is 1 × 1");
  expectError(
    () =>
      writer.append(
        I.slice(2)
          .astype("int64")
          .scale(2n ** 60n + 1n),
      ),
    "ERR_TYPE",
    "not exact",
  );
  expectError(() => writer.close(), "ERR_SHAPE", "only 2 of the 3 rows");
  abandoned.append(I);
  abandoned.abort();
  expect(readFileSync(path, "utf8")).toBe("old");

  writer.append(I.slice(2));
  writer.close();
  expect([readdirSync(folder), readFileSync(path).equals(encodeMatrix(I, { format: "petsc" }))]).toEqual([
    ["A.petsc"],
    true,
  ]);
  for (const closed of [writer, abandoned]) expectError(() => closed.append(I), "ERR_ARGUMENT", "closed");
});
