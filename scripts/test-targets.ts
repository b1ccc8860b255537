import { createProgram, runProgram } from "../lib/cli/program.js";
import { messageOf } from "../lib/errors.js";
import { updateBinaries } from "./prebuild/binaries.js";
import { targetOption } from "./prebuild/target-option.js";
import { ALL_TARGETS, hostTarget, type Target } from "./prebuild/targets.js";
import { generate } from "./steps/generate.js";
import { withScratch } from "./steps/scratch.js";
import { npm } from "./steps/tools.js";
import { EMULATORS, runCore } from "./targets/emulators.js";
import { checkSize, INSPECTION_NEEDS, inspectBinary } from "./targets/inspect.js";
import { RUNTIMES, tryRuntime } from "./targets/runtimes.js";
import { missingPackages, type Needs, provide } from "./targets/tools.js";

interface Options {
  readonly target?: readonly Target[];
  readonly available?: boolean;
}

async function testTargets({ target: targets = ALL_TARGETS, available }: Options): Promise<void> {
  const failures: string[] = [];
  async function step(title: string, needs: Needs, check: () => string | Promise<string>): Promise<void> {
    const missing = missingPackages(needs);
    if (available && missing.length > 0) {
      console.log(`${title}: skipped, as it needs ${missing.join(", ")}`);
      return;
    }
    try {
      provide(needs);
      const start = performance.now();
      console.log(`${title}: ${await check()} (${((performance.now() - start) / 1000).toFixed(0)} s)`);
    } catch (error) {
      console.error(`${title}: ${messageOf(error)}`);
      failures.push(title);
    }
  }

  const canEmulate = hostTarget().name === "linux-x64";
  if (!canEmulate && !available) throw new Error("the emulators need a linux-x64 machine; --available skips them");
  generate();
  updateBinaries(targets);
  for (const target of targets) {
    await step(`Size of ${target.name}`, {}, () => checkSize(target));
    await step(`Format, exports and imports of ${target.name}`, INSPECTION_NEEDS, () => inspectBinary(target));
  }
  if (canEmulate && targets.includes(hostTarget())) {
    await withScratch("runtimes", async (scratch) => {
      const { file } = JSON.parse(
        npm(["run", "--silent", "bdist", "--", "--target", "linux-x64", "--out", scratch, "--json"]),
      );
      for (const runtime of RUNTIMES) await step(runtime.name, {}, () => tryRuntime(runtime, file, scratch));
    });
  }
  // Each emulator is slow and mostly keeps one core busy, so they run side by side.
  const emulators = EMULATORS.filter(({ target }) => canEmulate && targets.includes(target));
  await Promise.all(
    emulators.map((emulator) => step(`Tests on ${emulator.name}`, emulator.needs, () => runCore(emulator))),
  );
  if (failures.length > 0) throw new Error(`failed: ${failures.join("; ")}`);
}

await runProgram(
  createProgram(
    "test:targets",
    "Inspect every binary, try the tarball on other runtimes, and run the numerical tests wherever qemu or Wine can.",
  )
    .addOption(targetOption("only this one; may be repeated", ALL_TARGETS))
    .option("--available", "skip what needs a missing tool, instead of installing it")
    .action(testTargets),
);
