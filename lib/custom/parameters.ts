// Reads the `args` of a custom kernel.
import { argumentError, isOptionsObject } from "../arguments.js";

/** A whole number, an "index" argument, or a size of a matrix. */
export type Length = number | { readonly of: string; readonly size?: "rows" | "cols" | "nnz" };

export interface Parameter {
  readonly name: string;
  readonly kind: "csr" | "value" | "index";
  readonly direction: "in" | "out" | "inout";
  /** Only an array has one. */
  readonly length?: Length;
}

const WHERE = "defineKernel: args";
const ARRAY = /^(?:(out|inout)\s+)?(value|index)\s*\[\s*(?:(\d{1,15})|(\w+)(?:\.(rows|cols|nnz))?)\s*\]$/;
const TAKEN = new Set(
  `auto break case char const continue default do double else enum extern float for goto if inline int long register
  restrict return short signed sizeof static struct switch typedef union unsigned void volatile while asm typeof
  bool true false complex value_t index_t real_t wide_t csr_t AT`.split(/\s+/),
);

export function checkIdentifier(where: string, name: unknown): string {
  if (typeof name === "string" && /^[A-Za-z_]\w{0,99}$/.test(name)) return name;
  throw argumentError(where, name, "a C identifier: letters, digits and underscores");
}

function parseParameter(name: string, spec: unknown): Parameter {
  if (TAKEN.has(checkIdentifier(`${WHERE}: a name`, name)) || /^(nz_|__)/.test(name))
    throw argumentError(`${WHERE}: a name`, name, "one that C and the prelude do not reserve");
  if (spec === "csr" || spec === "value" || spec === "index") return { name, kind: spec, direction: "in" };
  const found = typeof spec === "string" && ARRAY.exec(spec.trim());
  if (!found)
    throw argumentError(`${WHERE}.${name}`, spec, '"csr", "value", "index" or an array such as "out value[A.rows]"');
  const [, direction = "in", kind, count, of, size] = found;
  return { name, kind, direction, length: count ? Number(count) : { of, size } } as Parameter;
}

export function parseParameters(args: unknown): Parameter[] {
  if (!isOptionsObject(args)) throw argumentError(WHERE, args, 'an object such as { A: "csr" }');
  const specs = Object.entries(args);
  const parameters = specs.map(([name, spec]) => parseParameter(name, spec));
  for (const [k, { name, length }] of parameters.entries()) {
    if (typeof length !== "object") continue;
    const source = parameters.find((other) => other.name === length.of && other.length === undefined);
    if (source?.kind === (length.size ? "csr" : "index")) continue;
    const expected = 'of a length that is a whole number, an "index" argument, or .rows, .cols or .nnz of a "csr" one';
    throw argumentError(`${WHERE}.${name}`, specs[k][1], expected);
  }
  return parameters;
}
