import { info } from "nonzeros";
import { describe, expect, it } from "vitest";
import { realDot } from "../../lib/backend/generated/kernels.js";
import { withResident } from "../../lib/backend/resident.js";
import { expectError } from "../support/values.js";

describe.runIf(info().backend === "wasm")("WebAssembly's memory", () => {
  const small = Float64Array.of(3, 4);
  // Untouched pages cost nothing until they are copied.
  const gigabyte = () => new Float64Array(2 ** 27);

  it("works past 2 GiB, and says when its 4 GiB run out", () => {
    withResident([gigabyte(), gigabyte()], () => {
      expect(realDot("float64", 2, small, small)).toBe(25);
      expectError(() => realDot("float64", 1, small, new Float64Array(2 ** 28)), "ERR_OUT_OF_MEMORY", "4 GiB");
      expect(realDot("float64", 2, small, small)).toBe(25);
    });
  });

  it("is released after each call", () => {
    const large = new Float64Array(2 ** 23).fill(1);
    for (let call = 0; call < 40; call++) expect(realDot("float64", large.length, large, large)).toBe(large.length);
  });
});
