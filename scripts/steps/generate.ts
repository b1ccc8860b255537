import { createGenerator, type GenerateResult } from "../../lib/codegen/index.js";
import { kernelFunctions, nativeSources } from "../kernels/config.js";

export function generate(): GenerateResult {
  const results = [nativeSources, kernelFunctions].map((options) => createGenerator(options).generate());
  return {
    written: results.flatMap(({ written }) => written),
    unchanged: results.flatMap(({ unchanged }) => unchanged),
    removed: results.flatMap(({ removed }) => removed),
  };
}
