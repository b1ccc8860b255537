import { info } from "nonzeros";
import { describe, expect, it } from "vitest";
import { realDot } from "../../lib/backend/generated/kernels.js";
import * as vec from "../../lib/vector/algebra/index.js";
import { copyValues, subValues } from "../../lib/vector/values.js";
import { withWorkspace } from "../../lib/vector/workspace.js";
import { expectError } from "../support/values.js";

it("shows a kernel's writes through every part of a workspace's vector", () => {
  const values = (...list: number[]) =>
    ({ dtype: "float64", raw: Float64Array.from(list), length: list.length }) as const;
  const result = withWorkspace((space) => {
    const x = space.vector("float64", 4);
    const tail = subValues(x, 2, 4);
    vec.addScaled(x, 2, space.keep(values(1, 2, 3, 4)));
    vec.addScaled(subValues(x, 0, 2), 1, tail);
    vec.copy(tail, values(-1, -2));
    return copyValues(x);
  });
  expect([...result.raw]).toEqual([8, 12, -1, -2]);
});

describe.runIf(info().backend === "wasm")("WebAssembly's memory", () => {
  const small = Float64Array.of(3, 4);
  // Untouched pages cost nothing until they are copied.
  const gigabyte = () => new Float64Array(2 ** 27);

  it("works past 2 GiB, and says when its 4 GiB run out", () => {
    withWorkspace((space) => {
      space.keep({ first: gigabyte(), second: gigabyte() });
      expect(realDot("float64", 2, small, small)).toBe(25);
      expectError(() => realDot("float64", 1, small, new Float64Array(2 ** 28)), "ERR_OUT_OF_MEMORY", "4 GiB");
      expect(realDot("float64", 2, small, small)).toBe(25);
    });
  });

  it("refuses to let JavaScript read or write a resident vector, or use it too late", () => {
    const escaped = withWorkspace((space) => {
      const x = space.vector("float64", 2);
      const raw = x.raw as Float64Array;
      const uses = [() => raw[0], () => raw.buffer, () => [...raw], () => raw.fill(1), () => small.slice().set(raw)];
      for (const use of [...uses, () => Reflect.set(raw, 0, 1)]) expect(use).toThrow("only kernels can read or write");
      return x;
    });
    expect(() => vec.norm(escaped)).toThrow("after its workspace had ended");
  });

  it("is released after each workspace, also one that throws", () => {
    const fail = (space: any) => [space.vector("float64", 2 ** 26), JSON.parse("{")];
    for (let call = 0; call < 10; call++) expect(() => withWorkspace(fail)).toThrow(SyntaxError);
  });

  it("is released after each call", () => {
    const large = new Float64Array(2 ** 23).fill(1);
    for (let call = 0; call < 40; call++) expect(realDot("float64", large.length, large, large)).toBe(large.length);
  });
});
