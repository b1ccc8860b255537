import { encodeMatrix, eye, readHeader } from "nonzeros";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import { pick, seeded } from "../support/random.js";

const fileWith = (comment: string) => Buffer.from(encodeMatrix(eye(1), { comment }));
const commentsOf = (comment: string) => readHeader(fileWith(comment)).comments;

it("wraps a Matrix Market comment only past the limit, and between words", () => {
  expect(commentsOf("x".repeat(1021))).toEqual(["x".repeat(1021)]);
  expect(commentsOf(`${"x".repeat(1500)}\n\nend`)).toEqual(["x".repeat(1021), "x".repeat(479), "", "end"]);
  expect(commentsOf("word ".repeat(300))).toEqual(["word ".repeat(204), "word ".repeat(96)]);
});

it("keeps every line within 1,024 bytes, and loses no character", () => {
  const random = seeded(1);
  for (const _ of range(100)) {
    const alphabet = range(1 + random(4)).map(() => pick(random, ["x", "é", "行", "😀", "a b", "%", "1 1 1"]));
    const comment = range(random(3000))
      .map(() => pick(random, alphabet))
      .join("");
    const lines = fileWith(comment).toString("latin1").split("\n");
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThan(1024);
    expect(commentsOf(comment).join("")).toBe(comment);
  }
});
