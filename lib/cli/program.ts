// What the `nonzeros` command and the package's scripts share. Exit status: 0 done, 1 failed, 2 wrong usage.
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { messageOf } from "../errors.js";
import { printable } from "./output.js";

export function createProgram(name: string, description: string): Command {
  return new Command(name).description(description).exitOverride();
}

export async function runProgram(program: Command): Promise<void> {
  try {
    await program.parseAsync();
  } catch (thrown) {
    if (thrown instanceof CommanderError) {
      process.exitCode = thrown.exitCode === 0 ? 0 : 2;
      return;
    }
    console.error(process.env.NONZEROS_DEBUG === "1" ? thrown : `${program.name()}: ${printable(messageOf(thrown))}`);
    process.exitCode = 1;
  }
}

export function parsePositiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number, at least 1.");
  return Number(text);
}

export function parseNonNegative(text: string): number {
  if (text.trim() === "" || !(Number(text) >= 0)) throw new InvalidArgumentError("It must be a number, at least 0.");
  return Number(text);
}

/** It may be written as 3e9. */
export function parseWholeNumber(text: string): number {
  if (!Number.isSafeInteger(parseNonNegative(text))) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}
