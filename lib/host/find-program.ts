import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { environment } from "./process.js";

const ENDINGS = process.platform === "win32" ? ["", ".exe"] : [""];

/** The file that a shell would run for this name or path. */
export function findProgram(name: string): string | undefined {
  const folders = /[\\/]/.test(name) ? ["."] : (environment("PATH") ?? "").split(delimiter).filter(Boolean);
  const files = folders.flatMap((folder) => ENDINGS.map((end) => resolve(folder, name + end)));
  return files.find((file) => {
    try {
      accessSync(file, constants.X_OK);
      return statSync(file).isFile();
    } catch {
      return false;
    }
  });
}

/** A command such as CC is a path, which may have spaces, or a program with arguments, as "zig cc" is. */
export function commandWords(command: string): string[] {
  return findProgram(command) ? [command] : command.trim().split(/\s+/);
}
