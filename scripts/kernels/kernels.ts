// The signature table, worked out into what the templates print.
import { type DType, dtypes, type IType, isInteger, itypes } from "../../lib/dtype/table.js";
import type { Folders, Signature } from "../../native/signatures/notation.js";
import { type Argument, camelCase, parseArgument, type Slot } from "./arguments.js";

/** The types of one instance of a kernel. */
export interface Types {
  readonly itype?: IType;
  readonly dtype?: DType;
  /** Such as `_int32_float64`. */
  readonly suffix: string;
  /** Its place in the kernel's dispatch table, which `typeCode` gives at run time. */
  readonly code: number;
}

export interface Kernel {
  readonly id: number;
  readonly name: string;
  readonly folder: string;
  readonly simd: boolean;
  readonly types: readonly Types[];
  readonly arguments: readonly Argument[];
  readonly slots: readonly Slot[];
  readonly cParameters: string;
  /** The names in `cParameters`, to pass them on. */
  readonly cNames: string;
  /** For each slot with a stated length, that length as C. */
  readonly lengths: readonly { at: number; c: string }[];
  readonly ts: Wrapper;
}

interface Wrapper {
  readonly name: string;
  readonly parameters: string;
  readonly passed: string;
  readonly resultType: string;
  readonly result?: string;
}

function instancesOf({ per }: Signature): Types[] {
  const valueTypes = per.includes("floating") ? dtypes.filter((dtype) => !isInteger(dtype)) : dtypes;
  const indexTypes = per.includes("itype") ? itypes : [per.find((axis) => axis === "int32")];
  return indexTypes.flatMap((itype) =>
    (per.includes("dtype") || per.includes("floating") ? valueTypes : [undefined]).map((dtype) => ({
      itype,
      dtype,
      suffix: [itype, dtype].map((name) => (name ? `_${name}` : "")).join(""),
      code: (dtype ? dtypes.indexOf(dtype) : 0) * itypes.length + (itype ? itypes.indexOf(itype) : 0),
    })),
  );
}

function lengthInC(length: string, slots: readonly Slot[]): string {
  return length.replace(/[a-z][\w.]*/g, (name) => {
    const at = slots.findIndex((slot) => slot.name === name.replace(/\.nnz$/, ".indices"));
    if (at < 0) throw new Error(`the length "${length}" names ${name}, which is not an argument`);
    return `slots[${at}].number`;
  });
}

function resultOf(args: readonly Argument[]): Pick<Wrapper, "resultType" | "result"> {
  let next = 0;
  const fields = args.flatMap(({ tsResult, slots }) => {
    if (!tsResult) return [];
    const parts = slots.map((slot) => ({ key: slot.name.split(".")[1], value: `outputs[${next++}]` }));
    const value = parts.length === 1 ? parts[0].value : `{ ${parts.map((p) => `${p.key}: ${p.value}`).join(", ")} }`;
    return [{ ...tsResult, value: `${value} as ${tsResult.type}` }];
  });
  if (fields.length === 0) return { resultType: "void" };
  if (fields.length === 1) return { resultType: fields[0].type, result: fields[0].value };
  return {
    resultType: `{ ${fields.map(({ name, type }) => `${name}: ${type}`).join("; ")} }`,
    result: `{ ${fields.map(({ name, value }) => `${name}: ${value}`).join(", ")} }`,
  };
}

/** The TypeScript function reads the types from its first matrix, and asks for those that no matrix gives. */
function wrapperOf(name: string, args: readonly Argument[], types: Types, takesIType: boolean): Wrapper {
  const recordOf = (...kinds: string[]): string | undefined =>
    args.find(({ record }) => record && kinds.includes(record))?.tsParameter?.split(":")[0];
  const [valueRecord, indexRecord] = [recordOf("csr"), recordOf("csr", "pattern")];
  const dtype = !types.dtype ? '"int32"' : valueRecord ? `${valueRecord}.dtype` : "dtype";
  const itype = !types.itype ? '"int32"' : indexRecord ? `${indexRecord}.itype` : takesIType ? "itype" : '"int32"';
  const slots = args.flatMap((argument) => argument.slots);
  const parameters = [
    dtype === "dtype" && "dtype: DType",
    itype === "itype" && "itype: IType",
    ...args.map(({ tsParameter }) => tsParameter),
  ];
  const passed = [
    `typeCode(${dtype}, ${itype})`,
    ...slots.map((slot) => slot.passed),
    slots.some(({ role }) => role === "result") && "allocateResult",
  ];
  return {
    name: camelCase(name),
    parameters: parameters.filter(Boolean).join(", "),
    passed: passed.filter(Boolean).join(", "),
    ...resultOf(args),
  };
}

function expand(folder: string, name: string, signature: Signature, id: number): Kernel {
  const args: Argument[] = [];
  const slots: Slot[] = [];
  for (const [argumentName, notation] of Object.entries(signature.args)) {
    const argument = parseArgument(argumentName, notation, slots.length);
    args.push(argument);
    slots.push(...argument.slots);
  }
  const types = instancesOf(signature);
  const cParameters = args.map(({ cParameter }) => cParameter).join(", ");
  return {
    id,
    name,
    folder,
    simd: signature.simd ?? false,
    types,
    arguments: args,
    slots,
    cParameters,
    cNames: cParameters.replace(/[^,]*[ *](\w+)/g, " $1").trim(),
    lengths: slots.flatMap(({ length }, at) => (length ? [{ at, c: lengthInC(length, slots) }] : [])),
    ts: wrapperOf(name, args, types[0], signature.per.includes("itype")),
  };
}

export function expandSignatures(table: Folders): Kernel[] {
  return Object.entries(table)
    .flatMap(([folder, rows]) => Object.entries(rows).map(([name, signature]) => ({ folder, name, signature })))
    .map(({ folder, name, signature }, id) => expand(folder, name, signature, id));
}
