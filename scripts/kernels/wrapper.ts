// The typed TypeScript function that calls a kernel.
import { type Argument, camelCase, type Typed } from "./arguments.js";

export interface Wrapper {
  readonly name: string;
  readonly parameters: string;
  readonly passed: string;
  readonly resultType: string;
  readonly result?: string;
}

/** Which of its types vary from call to call. */
export interface Varying {
  readonly dtype: boolean;
  readonly itype: boolean;
}

/** With more arguments than this, or with a flag, a call would not show which is which. It then names them. */
const MOST_POSITIONAL = 6;

function resultOf(args: readonly Argument[]): Pick<Wrapper, "resultType" | "result"> {
  let next = 0;
  const fields = args.flatMap(({ tsResult, slots }) => {
    if (!tsResult) return [];
    const parts = slots.map((slot) => ({ key: slot.name.split(".")[1], value: `outputs[${next++}]` }));
    if (tsResult.list) return [{ ...tsResult, value: `${tsResult.list}[${parts[0].value} as number]` }];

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

/** In the record of a call that names its arguments, an array that may be null may also be left out. */
function namedParameters(parameters: readonly Typed[]): string {
  const isOptional = ({ type }: Typed): boolean => type.endsWith(" | null");
  const names = parameters.map((each) => (isOptional(each) ? `${each.name} = null` : each.name));
  const types = parameters.map((each) => `${each.name}${isOptional(each) ? "?" : ""}: ${each.type}`);
  return `{ ${names.join(", ")} }: { ${types.join("; ")} }`;
}

/** The function reads the dtype and the itype from its first record that has them, and otherwise asks for them. */
export function wrapperOf(name: string, args: readonly Argument[], varying: Varying): Wrapper {
  const asked: Typed[] = [];
  function expressionFor(key: "dtype" | "itype", type: string): string {
    if (!varying[key]) return '"int32"';
    const record = args.find(({ tells }) => tells?.includes(key))?.tsParameter;
    if (record) return `${record.name}.${key}`;
    asked.push({ name: key, type });
    return key;
  }
  const typeCode = `typeCode(${expressionFor("dtype", "DType")}, ${expressionFor("itype", "IType")})`;

  const own = args.flatMap(({ tsParameter }) => tsParameter ?? []);
  const parameters = [...asked, ...own];
  const isNamed = own.length > MOST_POSITIONAL || own.some(({ type }) => type === "boolean");

  const slots = args.flatMap((argument) => argument.slots);
  const passed = [typeCode, ...slots.flatMap((slot) => slot.passed ?? [])];
  if (slots.some(({ role }) => role === "result")) passed.push("allocateResult");

  return {
    name: camelCase(name),
    parameters: isNamed
      ? namedParameters(parameters)
      : parameters.map((each) => `${each.name}: ${each.type}`).join(", "),
    passed: passed.join(", "),
    ...resultOf(args),
  };
}
