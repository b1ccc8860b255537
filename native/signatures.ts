// The table of kernel signatures. The C prototypes, the dispatch, the argument checks, the WebAssembly marshalling
// and the TypeScript functions are all generated from it. Kernel `name` of `folder` is templates/folder/name.c.njk.
// signatures/notation.ts says how to write a row.

import { FACTOR_KERNELS } from "./signatures/factor.js";
import { FILE_KERNELS } from "./signatures/files.js";
import { GRAPH_KERNELS } from "./signatures/graphs.js";
import { ITERATIVE_KERNELS } from "./signatures/iterative.js";
import { MATRIX_KERNELS } from "./signatures/matrices.js";
import { MULTIGRID_KERNELS } from "./signatures/multigrid.js";
import type { Folders } from "./signatures/notation.js";
import { ORDERING_KERNELS } from "./signatures/ordering.js";
import { PACKED_KERNELS } from "./signatures/packed.js";
import { ROWWISE_KERNELS } from "./signatures/rowwise.js";
import { VECTOR_KERNELS } from "./signatures/vectors.js";

export const signatures: Folders = {
  ...MATRIX_KERNELS,
  ...VECTOR_KERNELS,
  ...FILE_KERNELS,
  ...ORDERING_KERNELS,
  ...FACTOR_KERNELS,
  ...ROWWISE_KERNELS,
  ...MULTIGRID_KERNELS,
  ...ITERATIVE_KERNELS,
  ...GRAPH_KERNELS,
  ...PACKED_KERNELS,
};
