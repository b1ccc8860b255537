/** What kind of thing went wrong. Match on this, never on the message. */
export type ErrorCode =
  | "ERR_ARGUMENT"
  | "ERR_TYPE"
  | "ERR_SHAPE"
  | "ERR_INDEX"
  | "ERR_FORMAT"
  | "ERR_SINGULAR"
  | "ERR_NOT_POSITIVE_DEFINITE"
  | "ERR_NOT_CONVERGED"
  | "ERR_CYCLE"
  | "ERR_LIMIT"
  | "ERR_OUT_OF_MEMORY"
  | "ERR_BACKEND"
  | "ERR_ENGINE"
  | "ERR_TEMPLATE"
  | "ERR_COMPILE"
  | "ERR_KERNEL";

/** Where an error was found, in a file or in a matrix. */
export interface ErrorDetails {
  readonly file?: string;
  readonly line?: number;
  readonly row?: number;
  readonly column?: number;
  readonly cycle?: readonly number[];
  readonly command?: string;
  readonly output?: string;
  readonly status?: number;
  readonly cause?: unknown;
}

/** Every error of this library. An operation that throws one for bad input has changed nothing. */
export class NonzerosError extends Error {
  /** The kind of error. */
  readonly code: ErrorCode;
  /** The file at fault, if there is one. */
  declare readonly file?: string;
  /** The line at fault, counted from 1, if the file is text. */
  declare readonly line?: number;
  /** The row at fault in a singular or indefinite matrix, if one is known. */
  declare readonly row?: number;
  /** The column at fault in a singular or indefinite matrix, if one is known. */
  declare readonly column?: number;
  /** The vertices of the cycle, for `ERR_CYCLE`. Each has an edge to the next, and the last to the first. */
  declare readonly cycle?: readonly number[];
  /** The command line of the compiler or the launcher that failed. */
  declare readonly command?: string;
  /** What the compiler or PETSc printed. */
  declare readonly output?: string;
  /** What a custom kernel returned, for `ERR_KERNEL`. */
  declare readonly status?: number;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    // Bun and Safari give every error the line and column of the code that made it, which would pass for ours.
    Reflect.deleteProperty(this, "line");
    Reflect.deleteProperty(this, "column");

    this.code = code;
    for (const [key, value] of Object.entries(details))
      if (key !== "cause" && value !== undefined) Object.assign(this, { [key]: value });
    this.stack = this.stack?.replace(/^\w*Error/, `NonzerosError [${code}]`);
  }

  static {
    NonzerosError.prototype.name = "NonzerosError";
  }
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  return typeof thrown === "object" && thrown !== null && "message" in thrown ? String(thrown.message) : String(thrown);
}
