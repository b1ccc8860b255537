import { accessSync, constants, statSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { argumentError, typeError } from "../arguments.js";
import { absolutePath } from "../host/destination.js";
import { isPath } from "../io/bytes/source.js";

/** Absolute, since the working directory may change while the work goes on. */
export function checkPath(where: string, path: unknown): string {
  if (!isPath(path) || path === "") throw typeError(where, path, "a path or a file URL");
  return typeof path === "string" ? absolutePath(path) : fileURLToPath(path);
}

/** Refuses a path that cannot be written before the long work, not after it. */
export function checkOutputPath(where: string, given: unknown): string {
  const path = checkPath(where, given);
  const old = statSync(path, { throwIfNoEntry: false });
  if (old?.isDirectory()) throw argumentError(where, path, "the path of a file, not of a folder");

  accessSync(old ? path : dirname(path), constants.W_OK);
  return path;
}
