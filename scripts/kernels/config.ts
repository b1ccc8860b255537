// How the public generator makes this package's own C, and the TypeScript functions that call it.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { combinations, dtypes, type GeneratorOptions, itypes } from "../../lib/codegen/index.js";
import { ARRAY_CLASSES } from "../../lib/dtype/raw.js";
import { DTYPE_TABLE } from "../../lib/dtype/table.js";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { signatures } from "../../native/signatures.js";
import { expandSignatures } from "./kernels.js";
import { leadingBitsOfPowerOfTen } from "./powers-of-ten.js";
import { denseVariants, lanesVariants, unitVariants } from "./units.js";

const kernels = expandSignatures(signatures);

const context = {
  allKernels: kernels,
  dtypes,
  itypes,
  table: DTYPE_TABLE,
  arrayClasses: Object.keys(ARRAY_CLASSES),
  // The loader refuses a binary that was made from another table.
  interfaceHash: createHash("sha256")
    .update(JSON.stringify([signatures, DTYPE_TABLE]))
    .digest("hex")
    .slice(0, 16),
};

export const nativeSources: GeneratorOptions = {
  root: join(PACKAGE_ROOT, "native/templates"),
  outDir: join(PACKAGE_ROOT, "native/generated"),
  extensions: { ".c.njk": ".c", ".h.njk": ".h" },
  context,
  filters: { leadingBitsOfPowerOfTen },
  actions: [
    { match: "unit.c.njk", variants: unitVariants(kernels) },
    { match: "scalar/scalar.h.njk", variants: combinations({ dtype: dtypes }) },
    { match: "simd/lanes.h.njk", variants: dtypes.flatMap(lanesVariants) },
    { match: "dense/primitives.c.njk", variants: dtypes.flatMap(denseVariants) },
    // A kernel's template makes no file of its own: unit.c.njk includes it.
    ...kernels.map(({ folder, name }) => ({ match: `${folder}/${name}.c.njk`, variants: [] })),
    { match: "{**/*.h.njk,dispatch/*.c.njk,text/powers_of_ten.c.njk}" },
  ],
};

export const kernelFunctions: GeneratorOptions = {
  root: join(PACKAGE_ROOT, "lib/backend/templates"),
  outDir: join(PACKAGE_ROOT, "lib/backend/generated"),
  extensions: { ".ts.njk": ".ts" },
  context,
  actions: [{ match: "*" }],
};
