// The table of kernel signatures. The C prototypes, the dispatch, the argument checks, the WebAssembly marshalling
// and the TypeScript functions are all generated from it. Kernel `name` of `folder` is templates/folder/name.c.njk.
// signatures/notation.ts says how to write a row.
import { FILE_KERNELS } from "./signatures/files.js";
import { MATRIX_KERNELS } from "./signatures/matrices.js";
import type { Folders } from "./signatures/notation.js";
import { SOLVER_KERNELS } from "./signatures/solvers.js";

export const signatures: Folders = { ...MATRIX_KERNELS, ...FILE_KERNELS, ...SOLVER_KERNELS };
