import { createProgram, runProgram } from "../lib/cli/program.js";
import { updateBinaries } from "./prebuild/binaries.js";
import { targetOption } from "./prebuild/target-option.js";
import { ALL_TARGETS, hostTarget, type Target } from "./prebuild/targets.js";
import { generate } from "./steps/generate.js";
import { EMULATORS, runCore } from "./targets/emulators.js";
import { INSPECTION_NEEDS, inspectBinary } from "./targets/inspect.js";
import { missingPackages, type Needs, provide } from "./targets/tools.js";

function testTargets({
  target: targets = [...ALL_TARGETS],
  available,
}: {
  target?: Target[];
  available?: boolean;
}): void {
  function step(title: string, needs: Needs, check: () => string): void {
    const missing = missingPackages(needs);
    if (available && missing.length > 0) {
      console.log(`${title}: skipped, as it needs ${missing.join(", ")}`);
      return;
    }
    provide(needs);
    const start = performance.now();
    console.log(`${title}: ${check()} (${((performance.now() - start) / 1000).toFixed(0)} s)`);
  }

  const canEmulate = hostTarget().name === "linux-x64";
  if (!canEmulate && !available) throw new Error("the emulators need a linux-x64 machine; --available skips them");
  generate();
  updateBinaries(targets);
  for (const target of targets)
    step(`Format, exports and imports of ${target.name}`, INSPECTION_NEEDS, () => inspectBinary(target));
  for (const emulator of EMULATORS.filter(({ target }) => canEmulate && targets.includes(target))) {
    step(`Tests on ${emulator.name}`, emulator.needs, () => runCore(emulator));
  }
}

await runProgram(
  createProgram("test:targets", "Inspect every binary, and run the numerical tests on each that qemu or Wine can run.")
    .addOption(targetOption("only this one; may be repeated", ALL_TARGETS))
    .option("--available", "skip what needs a missing tool, instead of installing it")
    .action(testTargets),
);
