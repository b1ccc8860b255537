// What the `nonzeros` command and the package's scripts share. Exit status: 0 done, 1 failed, 2 wrong usage.
import { Command, CommanderError } from "commander";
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
