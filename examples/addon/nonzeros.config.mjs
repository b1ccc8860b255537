import { combinations } from "nonzeros/codegen";

/** Each dtype's typed array, as Node-API names it. */
const arrays = { int32: "int32", int64: "bigint64", float32: "float32", float64: "float64" };

export default {
  root: "templates",
  outDir: "generated",
  extensions: { ".c.njk": ".c" },
  context: { arrays },
  actions: [
    { match: "running_sum.c.njk", variants: combinations({ dtype: Object.keys(arrays) }) },
    { match: "addon.c.njk" },
  ],
};
