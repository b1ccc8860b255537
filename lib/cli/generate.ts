import { existsSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { type Command, Option } from "commander";
import type { CodeGenerator, GenerateResult } from "../codegen/generator.js";
import { messageOf, NonzerosError } from "../errors.js";
import { printable, report } from "./output.js";

interface Flags {
  readonly config: string;
  readonly force?: boolean;
  readonly dryRun?: boolean;
  readonly clean?: boolean;
  readonly check?: boolean;
  readonly json?: boolean;
}

async function loadConfig(file: string): Promise<unknown> {
  if (!existsSync(file)) throw new NonzerosError("ERR_ARGUMENT", `there is no ${file}; --config names another file`);
  try {
    return (await import(pathToFileURL(file).href)).default;
  } catch (cause) {
    throw new NonzerosError("ERR_ARGUMENT", `${file}: ${messageOf(cause)}`, { file, cause });
  }
}

async function run(only: string | undefined, { config, force, dryRun, clean, check, json }: Flags): Promise<void> {
  const file = resolve(config);
  // The template engine is slow to load, and the other commands do not need it.
  const { generatorsOf } = await import("../codegen/config.js");
  const all = generatorsOf(file, await loadConfig(file));
  const isDry = dryRun || check;
  const work = (generator: CodeGenerator): GenerateResult =>
    clean
      ? { written: [], unchanged: [], ...generator.clean({ only, dryRun: isDry }) }
      : generator.generate({ only, force, dryRun: isDry });
  // A mistake in a later generator's templates must stop the first from writing.
  if (!clean && !isDry) for (const { generator } of all.slice(1)) Array.from(generator.outputs({ only }));
  const results = all.map(({ generator }) => work(generator));
  const shown = (k: number, path: string): string =>
    all.length === 1 ? path : relative(join(file, ".."), join(all[k].outDir, path)).replaceAll(sep, "/");
  const [written, unchanged, removed] = (["written", "unchanged", "removed"] as const).map((status) =>
    results.flatMap((result, k) => result[status].map((path) => shown(k, path))),
  );
  if (check && written.length + removed.length > 0) process.exitCode = 1;
  report(json, { written, unchanged, removed }, () => {
    const listed = [...written.map((path) => `write ${path}`), ...removed.map((path) => `remove ${path}`)];
    const [writes, removals] = isDry ? ["to write", "to remove"] : ["written", "removed"];
    const summary = `${written.length} ${writes}, ${unchanged.length} unchanged, ${removed.length} ${removals}`;
    return [...(isDry ? listed.map(printable) : []), summary].join("\n");
  });
}

export function withGenerate(command: Command): Command {
  return command
    .description("make the outputs of a folder of templates")
    .argument("[glob]", "only these templates")
    .option("--config <file>", "a module whose default export is the generator's options", "nonzeros.config.mjs")
    .option("--force", "write every output, changed or not")
    .option("--dry-run", "list what would change, and change nothing")
    .addOption(new Option("--clean", "remove the outputs instead").conflicts("force"))
    .addOption(
      new Option("--check", "as --dry-run, and exit with 1 if anything is stale").conflicts(["force", "clean"]),
    )
    .option("--json", "print one JSON object")
    .action(run);
}

export function addGenerate(program: Command): void {
  withGenerate(program.command("generate"));
}
