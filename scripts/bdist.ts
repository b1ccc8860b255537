import { createProgram, runProgram } from "../lib/cli/program.js";
import { type PackOptions, pack, withPackOptions } from "./pack/distribution.js";
import { readManifest, targetsOf } from "./pack/manifest.js";
import { targetOption } from "./prebuild/target-option.js";
import { NATIVE_TARGETS, type Target } from "./prebuild/targets.js";

const program = createProgram(
  "bdist",
  "Pack nonzeros-V.tgz, the one to publish: the sdist's files and every target's binary.",
)
  .addOption(targetOption("only this target's binary; may be repeated", NATIVE_TARGETS))
  .option("--binary-only", "leave the C out; needs exactly one --target");

await runProgram(
  withPackOptions(program).action(
    ({ target, binaryOnly, ...options }: PackOptions & { target?: Target[]; binaryOnly?: boolean }) => {
      if (binaryOnly && target?.length !== 1) program.error("error: --binary-only needs exactly one --target");
      return pack(
        { kind: binaryOnly ? "binary-only" : "bdist", targets: target ?? targetsOf(readManifest()) },
        options,
      );
    },
  ),
);
