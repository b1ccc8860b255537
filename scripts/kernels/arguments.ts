// Reads the notation of native/signatures/notation.ts. An argument becomes slots, the flat values that cross into C,
// and the pieces of C and TypeScript that carry it there.
import { BUNDLES, CHOICES, FLAG_SETS } from "../../native/signatures/shared.js";

export type Role = "number" | "in" | "out" | "inout" | "result" | "returned";

export interface Slot {
  /** As length expressions and error messages spell it, such as `a.rows`. */
  readonly name: string;
  readonly role: Role;
  /** A scalar's type, or an array's element. */
  readonly type: string;
  readonly optional?: boolean;
  readonly length?: string;
  /** The TypeScript expression that is passed. Outputs have none. */
  readonly passed?: string;
}

export interface Typed {
  readonly name: string;
  readonly type: string;
}

export interface Argument {
  readonly slots: readonly Slot[];
  /** Its C declarations, and the expression that is passed for each. */
  readonly cParameters: readonly string[];
  readonly cValues: readonly string[];
  readonly cBefore?: string;
  readonly cAfter?: string;
  readonly tsParameter?: Typed;
  /** What it adds to the result. `list` has the names that a returned number stands for. */
  readonly tsResult?: Typed & { readonly list?: string };
  /** The types that the wrapper can read from it. */
  readonly tells?: readonly ("dtype" | "itype")[];
  /** Its name in `BUNDLES`. */
  readonly bundle?: string;
}

/** A scalar's type in its slot and in each language. */
interface ScalarType {
  readonly slot: string;
  readonly c: string;
  readonly ts: string;
  /** For a choice, the TypeScript list of its names. */
  readonly list?: string;
}

const SCALARS: Record<string, ScalarType> = {
  index: { slot: "index", c: "index_t", ts: "number" },
  count: { slot: "count", c: "nz_count", ts: "number" },
  double: { slot: "double", c: "double", ts: "number" },
  flag: { slot: "flag", c: "bool", ts: "boolean" },
  dtype: { slot: "count", c: "nz_dtype", ts: "DType", list: "dtypes" },
};
for (const name of Object.keys(FLAG_SETS)) SCALARS[name] = { slot: "count", c: name, ts: "number" };
for (const [name, { type, list }] of Object.entries(CHOICES))
  SCALARS[name] = { slot: "count", c: name, ts: `shared.${type}`, list: `shared.${list}` };

const ELEMENTS: Record<string, { c: string; ts: string }> = {
  value: { c: "value_t", ts: "Raw" },
  real: { c: "real_t", ts: "Raw" },
  index: { c: "index_t", ts: "IndexArray" },
  double: { c: "double", ts: "Float64Array" },
  byte: { c: "uint8_t", ts: "Uint8Array" },
  any: { c: "void", ts: "KernelArray" },
};

export function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_match, letter: string) => letter.toUpperCase());
}

export function pascalCase(name: string): string {
  return camelCase(`_${name}`);
}

function scalar(name: string, type: ScalarType, at: number, variable: string): Argument {
  let passed = variable;
  if (type.list) passed = `${type.list}.indexOf(${variable})`;
  if (type.slot === "flag") passed = `${variable} ? 1 : 0`;

  return {
    slots: [{ name, role: "number", type: type.slot, passed }],
    cParameters: [`${type.c} ${name}`],
    cValues: [`(${type.c})slots[${at}].number`],
    tsParameter: { name: camelCase(name), type: type.ts },
  };
}

function returnedScalar(name: string, type: ScalarType, at: number): Argument {
  return {
    slots: [{ name, role: "returned", type: type.slot }],
    cParameters: [`${type.c} *${name}`],
    cBefore: `${type.c} ${name} = 0;`,
    cValues: [`&${name}`],
    cAfter: `slots[${at}].number = (double)${name};`,
    tsResult: { name: camelCase(name), type: type.ts, list: type.list },
  };
}

function array(slot: Slot, at: number): Argument {
  const { name, role, type, length, optional } = slot;
  const pointer = `${role === "in" ? "const " : ""}${ELEMENTS[type].c} *${name}`;
  return {
    slots: [slot],
    cParameters: length ? [pointer] : [pointer, `nz_count ${name}_length`],
    cValues: length ? [`slots[${at}].data`] : [`slots[${at}].data`, `(nz_count)slots[${at}].number`],
    tsParameter: { name: camelCase(name), type: `${ELEMENTS[type].ts}${optional ? " | null" : ""}` },
  };
}

function newArray(name: string, type: string, at: number): Argument {
  return {
    slots: [{ name, role: "result", type }],
    cParameters: [`nz_result *${name}`],
    cValues: [`&slots[${at}]`],
    tsResult: { name: camelCase(name), type: ELEMENTS[type].ts },
  };
}

function matrix(name: string, record: "csr" | "pattern", at: number): Argument {
  const field = (key: string, role: Role, type: string, length?: string): Slot => {
    return { name: `${name}.${key}`, role, type, length, passed: `${camelCase(name)}.${key}` };
  };
  const slots = [
    field("rows", "number", "index"),
    field("cols", "number", "index"),
    field("indptr", "in", "index", `${name}.rows + 1`),
    field("indices", "in", "index"),
    ...(record === "csr" ? [field("data", "in", "value", `${name}.nnz`)] : []),
  ];
  const fields = slots.map(({ role }, k) =>
    role === "in" ? `slots[${at + k}].data` : `(index_t)slots[${at + k}].number`,
  );
  return {
    slots,
    tells: record === "csr" ? ["dtype", "itype"] : ["itype"],
    cParameters: [`const ${record}_view *${name}`],
    cBefore: `const ${record}_view ${name} = {${fields.join(", ")}};`,
    cValues: [`&${name}`],
    tsParameter: { name: camelCase(name), type: record === "csr" ? "CsrArgument" : "PatternArgument" },
  };
}

function newMatrix(name: string, at: number): Argument {
  return {
    slots: [
      { name: `${name}.indptr`, role: "result", type: "index" },
      { name: `${name}.indices`, role: "result", type: "index" },
      { name: `${name}.data`, role: "result", type: "value" },
    ],
    cParameters: [`const csr_result *${name}`],
    cBefore: `const csr_result ${name} = {&slots[${at}], &slots[${at + 1}], &slots[${at + 2}]};`,
    cValues: [`&${name}`],
    tsResult: { name: camelCase(name), type: "CsrArrays" },
  };
}

function control(name: string, at: number): Argument {
  return {
    slots: [{ name, role: "inout", type: "control", optional: true, length: "1", passed: "currentControl()" }],
    cParameters: [`nz_control *${name}`],
    cValues: [`slots[${at}].data`],
  };
}

/** The fields of a bundle that TypeScript calls `owner`. Each takes one slot. */
export function fieldsOf(bundle: string, owner = "", at = 0): Argument[] {
  return Object.entries(BUNDLES[bundle].fields).map(([name, notation], k) =>
    parseArgument(name, notation, at + k, `${owner}.${camelCase(name)}`),
  );
}

export function hasValues(fields: readonly Argument[]): boolean {
  return fields.some(({ slots }) => slots[0].type === "value");
}

function bundled(name: string, bundle: string, at: number): Argument {
  const fields = fieldsOf(bundle, camelCase(name), at);
  const slots = fields.map(({ slots: [slot] }) => ({
    ...slot,
    name: `${name}.${slot.name}`,
    length: slot.length?.replace(/[a-z]\w*/g, `${name}.$&`),
  }));

  return {
    slots,
    bundle,
    tells: hasValues(fields) ? ["dtype"] : [],
    cParameters: [`const ${bundle} *${name}`],
    cBefore: `const ${bundle} ${name} = {${fields.flatMap(({ cValues }) => cValues).join(", ")}};`,
    cValues: [`&${name}`],
    tsParameter: { name: camelCase(name), type: pascalCase(bundle) },
  };
}

/** The argument `name: notation`, whose first slot is number `at`. TypeScript reads it from `variable`. */
export function parseArgument(name: string, notation: string, at: number, variable = camelCase(name)): Argument {
  if (notation === "csr" || notation === "pattern") return matrix(name, notation, at);
  if (notation === "new csr") return newMatrix(name, at);
  if (notation === "control") return control(name, at);
  if (notation in BUNDLES) return bundled(name, notation, at);

  const [, direction, type, length, optional] = /^(?:(out|inout|new) )?(\w+)(?:\[(.*)\](\?)?)?$/.exec(notation) ?? [];
  if (length === undefined && type in SCALARS) {
    if (direction === undefined) return scalar(name, SCALARS[type], at, variable);
    if (direction === "out") return returnedScalar(name, SCALARS[type], at);
  } else if (length !== undefined && type in ELEMENTS) {
    if (direction === "new") return newArray(name, type, at);
    const role = (direction ?? "in") as Role;
    const isOptional = optional !== undefined;
    return array({ name, role, type, length: length || undefined, optional: isOptional, passed: variable }, at);
  }
  throw new Error(`the argument ${name} has the unknown notation "${notation}"`);
}
