// How `nonzeros generate` makes this package's own C, and the TypeScript functions that call it.
import { require as requireTypeScript } from "tsx/cjs/api";

/** @type {typeof import("./scripts/kernels/context.js")} */
const tables = requireTypeScript("./scripts/kernels/context.ts", import.meta.url);
const { context, combinations, denseVariants, lanesVariants, unitVariants, leadingBitsOfPowerOfTen } = tables;
const { allKernels, dtypes } = context;

/** @type {import("./lib/codegen/index.js").GeneratorOptions[]} */
export default [
  {
    root: "native/templates",
    outDir: "native/generated",
    extensions: { ".c.njk": ".c", ".h.njk": ".h" },
    context,
    filters: { leadingBitsOfPowerOfTen },
    actions: [
      { match: "unit.c.njk", variants: unitVariants(allKernels) },
      { match: "scalar/scalar.h.njk", variants: combinations({ dtype: dtypes }) },
      { match: "simd/lanes.h.njk", variants: dtypes.flatMap(lanesVariants) },
      { match: "dense/primitives.c.njk", variants: dtypes.flatMap(denseVariants) },
      // A kernel's template makes no file of its own: unit.c.njk includes it.
      ...allKernels.map(({ folder, name }) => ({ match: `${folder}/${name}.c.njk`, variants: [] })),
      { match: "{**/*.h.njk,dispatch/*.c.njk,text/powers_of_ten.c.njk}" },
    ],
  },
  {
    root: "lib/backend/templates",
    outDir: "lib/backend/generated",
    extensions: { ".ts.njk": ".ts" },
    context,
    actions: [{ match: "*" }],
  },
];
