// The generator: write a kernel once, and get it for every type. It knows nothing of matrices and loads no addon.
export { type DType, dtypes, type IType, itypes } from "../dtype/table.js";
export { NonzerosError } from "../errors.js";
export { combinations } from "./combinations.js";
export { type CodeGenerator, createGenerator, type GenerateResult } from "./generator.js";
export type { Action, Context, FileEvent, Filter, GeneratorOptions, Tags, Variant } from "./options.js";
