// Numbers given as flags. A bad one is wrong usage.
import { InvalidArgumentError } from "commander";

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
