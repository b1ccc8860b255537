import { checkFlag, checkOptions } from "../arguments.js";
import {
  type Context,
  checkGeneratorOptions,
  checkNamed,
  checkText,
  type FileEvent,
  type GeneratorOptions,
} from "./options.js";
import { isRemovable, readOutput, readRecord, removeOutput, writeOutput, writeRecord } from "./output-folder.js";
import { matcher, planOutputs } from "./plan.js";
import { createRenderer } from "./renderer.js";

/** Paths are sorted, relative to `outDir`, and use `/`. */
export interface GenerateResult {
  readonly written: string[];
  readonly unchanged: string[];
  readonly removed: string[];
}

/** Turns a folder of templates into a folder of outputs. `only` is a glob of templates; `dryRun` changes nothing. */
export interface CodeGenerator {
  /** Writes each output that is missing or would differ (all, with `force`), and removes those no longer made. */
  generate(options?: { only?: string; force?: boolean; dryRun?: boolean }): GenerateResult;
  /** Removes the outputs that were written, and no other file. */
  clean(options?: { only?: string; dryRun?: boolean }): { removed: string[] };
  /** The paths that `generate()` would write or remove. */
  check(): string[];
  /** The outputs, each rendered as it is pulled. */
  outputs(options?: { only?: string }): IterableIterator<{ path: string; text: string }>;
  /** The text of one template, named by its path under `root`. */
  render(template: string, context?: Context): string;
}

interface Change extends FileEvent {
  readonly text?: string;
}

function selector(where: string, only: unknown): (template: string) => boolean {
  return only === undefined ? () => true : matcher(checkText(`${where}: only`, only));
}

function pathsWith(changes: readonly Change[], status: Change["status"]): string[] {
  return changes.flatMap((change) => (change.status === status ? [change.path] : [])).sort();
}

/** Makes a generator. Text decides what is stale, never file times, and after a mistake no file has changed. */
export function createGenerator(given: GeneratorOptions): CodeGenerator {
  const options = checkGeneratorOptions(given);
  const { outDir } = options;

  function removals(isObsolete: (path: string, template: string) => boolean): Change[] {
    return [...readRecord(outDir)]
      .filter(([path, template]) => isObsolete(path, template) && isRemovable(outDir, path))
      .map(([path, template]) => ({ path, template, status: "removed" }));
  }

  function findChanges(isSelected: (template: string) => boolean, force: boolean): Change[] {
    const planned = planOutputs(options);
    const render = createRenderer(options);
    const made = new Set(planned.map(({ path }) => path));
    const outputs = planned
      .filter(({ template }) => isSelected(template))
      .map(({ path, template, context }): Change => {
        const text = render(template, context);
        return { path, template, text, status: force || readOutput(outDir, path) !== text ? "written" : "unchanged" };
      });
    return [...outputs, ...removals((path, template) => isSelected(template) && !made.has(path))];
  }

  function apply(changes: readonly Change[]): void {
    const record = new Map([...readRecord(outDir)].filter(([path]) => isRemovable(outDir, path)));
    try {
      for (const { path, template, status, text = "" } of changes) {
        if (status === "removed") {
          removeOutput(outDir, path);
          record.delete(path);
          continue;
        }
        if (status === "written") writeOutput(outDir, path, text);
        record.set(path, template);
      }
    } finally {
      writeRecord(outDir, record);
    }
  }

  function finish(changes: readonly Change[], dryRun: boolean): void {
    if (!dryRun) apply(changes);
    for (const { path, template, status } of changes) options.onFile?.({ path, template, status });
  }

  return {
    generate(settings) {
      const { only, force, dryRun } = checkOptions("generate", settings, ["only", "force", "dryRun"]);
      const changes = findChanges(selector("generate", only), checkFlag("generate: force", force, false));
      finish(changes, checkFlag("generate: dryRun", dryRun, false));
      return {
        written: pathsWith(changes, "written"),
        unchanged: pathsWith(changes, "unchanged"),
        removed: pathsWith(changes, "removed"),
      };
    },
    clean(settings) {
      const { only, dryRun } = checkOptions("clean", settings, ["only", "dryRun"]);
      const isSelected = selector("clean", only);
      const changes = removals((_path, template) => isSelected(template));
      finish(changes, checkFlag("clean: dryRun", dryRun, false));
      return { removed: pathsWith(changes, "removed") };
    },
    check() {
      const changes = findChanges(() => true, false);
      return [...pathsWith(changes, "written"), ...pathsWith(changes, "removed")].sort();
    },
    *outputs(settings) {
      const isSelected = selector("outputs", checkOptions("outputs", settings, ["only"]).only);
      const render = createRenderer(options);
      for (const { path, template, context } of planOutputs(options)) {
        if (isSelected(template)) yield { path, text: render(template, context) };
      }
    },
    render: (template, context = {}) =>
      createRenderer(options)(checkText("render: template", template), checkNamed("render: context", context)),
  };
}
