import { Option } from "commander";
import { createProgram, runProgram } from "../lib/cli/program.js";
import { messageOf } from "../lib/errors.js";
import { updateBinaries } from "./prebuild/binaries.js";
import { targetOption } from "./prebuild/target-option.js";
import { ALL_TARGETS, hostTarget, type Target, targetNamed } from "./prebuild/targets.js";
import { generate } from "./steps/generate.js";
import { withScratch } from "./steps/scratch.js";
import { npm } from "./steps/tools.js";
import { EMULATORS, prebuildsFor, runCore } from "./targets/emulators.js";
import { checkSize, INSPECTION_NEEDS, inspectBinary } from "./targets/inspect.js";
import { linkWithMingw, mingwNeeds, THREAD_MODELS } from "./targets/mingw.js";
import { RUNTIMES, tryRuntime } from "./targets/runtimes.js";
import { missingPackages, type Needs, provide } from "./targets/tools.js";

const PARTS = ["inspection", "runtimes", "mingw", ...EMULATORS.map(({ name }) => name)];

interface Options {
  readonly only?: readonly string[];
  readonly target?: readonly Target[];
  readonly available?: boolean;
}

async function testTargets({ target: targets = ALL_TARGETS, only: parts = PARTS, available }: Options): Promise<void> {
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

  const isWanted = (part: string, target: Target): boolean =>
    canEmulate && parts.includes(part) && targets.includes(target);
  const inspected = parts.includes("inspection") ? targets : [];
  const triesRuntimes = isWanted("runtimes", targetNamed("linux-x64"));
  const threadModels = isWanted("mingw", targetNamed("win32-x64")) ? THREAD_MODELS : [];
  const emulators = EMULATORS.filter(({ name, target }) => isWanted(name, target));
  if (!triesRuntimes && inspected.length + threadModels.length + emulators.length === 0)
    throw new Error(`on this machine, ${parts.join(", ")} has nothing to run for these targets`);

  generate();
  updateBinaries([...new Set([...inspected, ...emulators.flatMap(prebuildsFor)])]);

  for (const target of inspected) {
    await step(`Size of ${target.name}`, {}, () => checkSize(target));
    await step(`Format, exports and imports of ${target.name}`, INSPECTION_NEEDS, () => inspectBinary(target));
  }

  for (const threads of threadModels)
    await step(`Debug build by MinGW with ${threads} threads`, mingwNeeds(threads), () => linkWithMingw(threads));

  if (triesRuntimes) {
    await withScratch("runtimes", async (scratch) => {
      const { file } = JSON.parse(
        npm(["run", "--silent", "bdist", "--", "--target", "linux-x64", "--out", scratch, "--json"]),
      );
      for (const runtime of RUNTIMES) await step(runtime.name, {}, () => tryRuntime(runtime, file, scratch));
    });
  }

  // Each emulator is slow and mostly keeps one core busy, so they run side by side.
  await Promise.all(
    emulators.map((emulator) => step(`Tests on ${emulator.name}`, emulator.needs, () => runCore(emulator))),
  );
  if (failures.length > 0) throw new Error(`failed: ${failures.join("; ")}`);
}

await runProgram(
  createProgram(
    "test:targets",
    "Inspect every binary, try the tarball on other runtimes, and run the numerical tests on each target that this machine can imitate.",
  )
    .addOption(targetOption("only this one; may be repeated", ALL_TARGETS))
    .addOption(
      new Option("--only <parts...>", "only these parts, with only the binaries that they need").choices(PARTS),
    )
    .option("--available", "skip what needs a missing tool, instead of installing it")
    .action(testTargets),
);
