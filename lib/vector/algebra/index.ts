// The vector operations that the solvers and the public `vec` are written in. Import them as `vec`.
//
// They check nothing: operands have one dtype and one length. The vector that is written comes first, as in an
// assignment, and may also be an operand. Only kernels touch the values, so they may be in a workspace.
export * from "./entrywise.js";
export * from "./exponents.js";
export * from "./fused.js";
export * from "./products.js";
export * from "./reductions.js";
