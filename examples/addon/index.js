import { createRequire } from "node:module";

/**
 * Replaces each element by the sum of it and those before it, and gives the same array.
 * @type {<T extends Int32Array | BigInt64Array | Float32Array | Float64Array>(x: T) => T}
 */
export const runningSum = createRequire(import.meta.url)("./build/Release/running_sum.node").runningSum;
