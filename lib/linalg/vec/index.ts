// The public namespace `vec`: the operations of vector/algebra/, with their arguments checked and promoted.
export { add, divide, multiply, scale, sub } from "./arithmetic.js";
export { put, take } from "./indexing.js";
export { abs, angle, complex, conj, imag, real } from "./parts.js";
export { argmax, argmin, dot, max, min, norm, sum } from "./reductions.js";
