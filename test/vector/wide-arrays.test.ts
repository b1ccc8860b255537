import { vector } from "nonzeros";
import { expect, it } from "vitest";
import { expectError, fromVector } from "../support/values.js";

it.each(["float128", "complex64", "complex128", "complex256"] as const)(
  "%s has map and setAt, and no array[i]",
  (dtype) => {
    const array: any = vector(dtype, [1, 2, 3]);
    array.setAt(0, 7);
    array.setAt(-1, "9");
    const mapped = array.map((value: any, k: number) => Number(value.re ?? value) + k);
    expect([array, mapped].map((each) => fromVector(dtype, each).map(({ re }) => re))).toEqual([
      [7, 2, 9],
      [7, 3, 11],
    ]);
    expect(mapped).toBeInstanceOf(array.constructor);

    for (const index of [3, -4, 0.5]) expectError(() => array.setAt(index, 1), "ERR_INDEX");
    expectError(() => Reflect.set(array, 0, 1), "ERR_TYPE", "use setAt(0, value)");
    array.label = "a user's own property";
    expect([array.label, array instanceof Object]).toEqual(["a user's own property", true]);
  },
);
