// The default export of a nonzeros.config.mjs: the options of one generator, or a list of them.
import { resolve } from "node:path";
import { argumentError } from "../arguments.js";
import { type CodeGenerator, createGenerator } from "./generator.js";
import { checkText, type GeneratorOptions } from "./options.js";

export interface Configured {
  readonly outDir: string;
  readonly generator: CodeGenerator;
}

/** `root` and `outDir` start from the folder of `file`. */
export function generatorsOf(file: string, exported: unknown): Configured[] {
  const taken = new Set<string>();
  return [exported].flat().map((given) => {
    if (typeof given !== "object" || !given)
      throw argumentError(`${file}: the default export`, given, "the options of createGenerator");
    const options = given as GeneratorOptions;
    const [root, outDir] = (["root", "outDir"] as const).map((name) =>
      resolve(file, "..", checkText(`${file}: ${name}`, options[name])),
    );
    // Each would remove the other's files as obsolete.
    if (taken.has(outDir))
      throw argumentError(`${file}: outDir`, options.outDir, "a folder of its own for each generator");
    taken.add(outDir);
    return { outDir, generator: createGenerator({ ...options, root, outDir }) };
  });
}
