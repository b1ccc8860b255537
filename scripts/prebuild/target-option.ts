import { InvalidArgumentError, Option } from "commander";
import type { Target } from "./targets.js";

/** `--target T`, any number of times. It gives `undefined` if there is none. */
export function targetOption(description: string, choices: readonly Target[]): Option {
  const names = choices.map(({ name }) => name).join(", ");
  return new Option("--target <name>", `${description}: ${names}`).argParser(
    (name, earlier: Target[] = []): Target[] => {
      const target = choices.find((choice) => choice.name === name);
      if (!target) throw new InvalidArgumentError(`The targets are ${names}.`);
      return [...new Set([...earlier, target])];
    },
  );
}
