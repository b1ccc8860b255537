// What nonzeros.config.mjs needs from the tables of types and of kernel signatures.
import { createHash } from "node:crypto";
import { ARRAY_CLASSES } from "../../lib/dtype/raw.js";
import { DTYPE_TABLE, dtypes, itypes } from "../../lib/dtype/table.js";
import { signatures } from "../../native/signatures.js";
import { expandSignatures } from "./kernels.js";
import { sharedContext } from "./shared.js";

export { combinations } from "../../lib/codegen/index.js";
export { leadingBitsOfPowerOfTen } from "./powers-of-ten.js";
export { denseVariants, lanesVariants, unitVariants } from "./units.js";

const kernels = expandSignatures(signatures);

export const context = {
  ...sharedContext,
  allKernels: kernels,
  dtypes,
  itypes,
  table: DTYPE_TABLE,
  arrayClasses: Object.keys(ARRAY_CLASSES),
  // The loader refuses a binary that was made from another table.
  interfaceHash: createHash("sha256")
    .update(JSON.stringify([signatures, sharedContext, DTYPE_TABLE]))
    .digest("hex")
    .slice(0, 16),
};
