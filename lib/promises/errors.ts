// How an error crosses from a worker.
import { type ErrorCode, messageOf, NonzerosError } from "../errors.js";

export interface PackedError {
  readonly name: string;
  readonly message: string;
  /** Cloning an error would lose its `code`, `line`, `path` and so on. */
  readonly details: Readonly<Record<string, unknown>>;
}

export function packError(thrown: unknown): PackedError {
  const { name = "Error" } = thrown as Error;
  const details = Object.entries(thrown as object).filter(
    ([key, value]) => ["string", "number"].includes(typeof value) || key === "cycle",
  );
  return { name, message: messageOf(thrown), details: Object.fromEntries(details) };
}

export function unpackError({ name, message, details }: PackedError): Error {
  if (name === "NonzerosError") return new NonzerosError(details.code as ErrorCode, message, details);
  return Object.assign(new Error(message), name === "Error" ? {} : { name }, details);
}
