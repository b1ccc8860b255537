// Reads the notation of native/signatures/notation.ts. An argument becomes slots, the flat values that cross into C,
// and the pieces of C and TypeScript that carry it there.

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

export interface Argument {
  readonly slots: readonly Slot[];
  readonly cParameter: string;
  readonly cValue: string;
  readonly cBefore?: string;
  readonly cAfter?: string;
  readonly tsParameter?: string;
  /** The TypeScript name and type of what it adds to the result. */
  readonly tsResult?: { readonly name: string; readonly type: string };
  /** Whether it tells the wrapper the dtype and the itype; just the itype. */
  readonly record?: "csr" | "pattern";
}

const SCALARS: Record<string, string> = { index: "index_t", count: "nz_count", double: "double", flag: "bool" };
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

function scalar(name: string, type: string, at: number): Argument {
  const variable = camelCase(name);
  return {
    slots: [{ name, role: "number", type, passed: type === "flag" ? `${variable} ? 1 : 0` : variable }],
    cParameter: `${SCALARS[type]} ${name}`,
    cValue: `(${SCALARS[type]})slots[${at}].number`,
    tsParameter: `${variable}: ${type === "flag" ? "boolean" : "number"}`,
  };
}

function returnedScalar(name: string, type: string, at: number): Argument {
  return {
    slots: [{ name, role: "returned", type }],
    cParameter: `${SCALARS[type]} *${name}`,
    cBefore: `${SCALARS[type]} ${name} = 0;`,
    cValue: `&${name}`,
    cAfter: `slots[${at}].number = (double)${name};`,
    tsResult: { name: camelCase(name), type: "number" },
  };
}

function array(slot: Slot, at: number): Argument {
  const { name, role, type, length, optional } = slot;
  const pointer = `${role === "in" ? "const " : ""}${ELEMENTS[type].c} *${name}`;
  return {
    slots: [{ ...slot, passed: camelCase(name) }],
    cParameter: length ? pointer : `${pointer}, nz_count ${name}_length`,
    cValue: length ? `slots[${at}].data` : `slots[${at}].data, (nz_count)slots[${at}].number`,
    tsParameter: `${camelCase(name)}: ${ELEMENTS[type].ts}${optional ? " | null" : ""}`,
  };
}

function newArray(name: string, type: string, at: number): Argument {
  return {
    slots: [{ name, role: "result", type }],
    cParameter: `nz_result *${name}`,
    cValue: `&slots[${at}]`,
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
    record,
    cParameter: `const ${record}_view *${name}`,
    cBefore: `const ${record}_view ${name} = {${fields.join(", ")}};`,
    cValue: `&${name}`,
    tsParameter: `${camelCase(name)}: ${record === "csr" ? "CsrArgument" : "PatternArgument"}`,
  };
}

function newMatrix(name: string, at: number): Argument {
  return {
    slots: [
      { name: `${name}.indptr`, role: "result", type: "index" },
      { name: `${name}.indices`, role: "result", type: "index" },
      { name: `${name}.data`, role: "result", type: "value" },
    ],
    cParameter: `const csr_result *${name}`,
    cBefore: `const csr_result ${name} = {&slots[${at}], &slots[${at + 1}], &slots[${at + 2}]};`,
    cValue: `&${name}`,
    tsResult: { name: camelCase(name), type: "CsrArrays" },
  };
}

function control(name: string, at: number): Argument {
  return {
    slots: [{ name, role: "inout", type: "control", optional: true, length: "1", passed: "currentControl()" }],
    cParameter: `nz_control *${name}`,
    cValue: `slots[${at}].data`,
  };
}

/** The argument `name: notation`, whose first slot is number `at`. */
export function parseArgument(name: string, notation: string, at: number): Argument {
  if (notation === "csr" || notation === "pattern") return matrix(name, notation, at);
  if (notation === "new csr") return newMatrix(name, at);
  if (notation === "control") return control(name, at);
  const [, direction, type, length, optional] = /^(?:(out|inout|new) )?(\w+)(?:\[(.*)\](\?)?)?$/.exec(notation) ?? [];
  if (length === undefined && type in SCALARS) {
    if (direction === undefined) return scalar(name, type, at);
    if (direction === "out") return returnedScalar(name, type, at);
  } else if (length !== undefined && type in ELEMENTS) {
    if (direction === "new") return newArray(name, type, at);
    const role = (direction ?? "in") as Role;
    return array({ name, role, type, length: length || undefined, optional: optional !== undefined }, at);
  }
  throw new Error(`the argument ${name} has the unknown notation "${notation}"`);
}
