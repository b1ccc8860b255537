// The public API of `nonzeros/codegen`: the generator, and users' own kernels.
export * from "../codegen/index.js";
export type { CompileOptions } from "./compile-options.js";
export { type Compiled, type CustomKernel, defineKernel, type KernelOptions, type KernelTypes } from "./define.js";
export type { ArgumentSpec, ArgumentSpecs, KernelArguments, KernelResults } from "./types.js";
