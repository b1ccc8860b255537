// The signature table, worked out into what the templates print.
import { type DType, dtypes, type IType, isInteger, itypes } from "../../lib/dtype/table.js";
import type { Folders, Signature } from "../../native/signatures/notation.js";
import { type Argument, parseArgument, type Slot } from "./arguments.js";
import { type Wrapper, wrapperOf } from "./wrapper.js";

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
  /** Only if C takes its arguments as the struct NAME_arguments. */
  readonly cFields?: readonly string[];
  readonly cParameters: string;
  /** What is passed for `cParameters`, from the slots. */
  readonly cValues: string;
  /** The names in `cParameters`, to pass them on. */
  readonly cNames: string;
  /** For each slot with a stated length, that length as C. */
  readonly lengths: readonly { at: number; c: string }[];
  readonly ts: Wrapper;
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

function expand(folder: string, name: string, signature: Signature, id: number): Kernel {
  const args: Argument[] = [];
  const slots: Slot[] = [];
  for (const [argumentName, notation] of Object.entries(signature.args)) {
    const argument = parseArgument(argumentName, notation, slots.length);
    args.push(argument);
    slots.push(...argument.slots);
  }

  const types = instancesOf(signature);
  const declarations = args.flatMap((argument) => argument.cParameters);
  const values = args.flatMap((argument) => argument.cValues).join(", ");
  const cParameters = signature.asStruct ? `const ${name}_arguments *args` : declarations.join(", ");
  return {
    id,
    name,
    folder,
    simd: signature.simd ?? false,
    types,
    arguments: args,
    slots,
    cFields: signature.asStruct && declarations,
    cParameters,
    cValues: signature.asStruct ? `&(${name}_arguments){${values}}` : values,
    cNames: cParameters.replace(/[^,]*[ *](\w+)/g, " $1").trim(),
    lengths: slots.flatMap(({ length }, at) => (length ? [{ at, c: lengthInC(length, slots) }] : [])),
    ts: wrapperOf(name, args, { dtype: types[0].dtype !== undefined, itype: signature.per.includes("itype") }),
  };
}

export function expandSignatures(table: Folders): Kernel[] {
  return Object.entries(table)
    .flatMap(([folder, rows]) => Object.entries(rows).map(([name, signature]) => ({ folder, name, signature })))
    .map(({ folder, name, signature }, id) => expand(folder, name, signature, id));
}
