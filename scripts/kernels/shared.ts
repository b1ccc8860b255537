// The definitions of native/signatures/shared.ts, worked out into what the templates print.
import { BUNDLES, CHOICES, CONSTANTS, FLAG_SETS, type Numbers } from "../../native/signatures/shared.js";
import { fieldsOf, hasValues, pascalCase } from "./arguments.js";

/** A C enum. */
export interface Enumeration {
  readonly about: string;
  readonly isCore: boolean;
  /** An enum of plain constants has none. */
  readonly name?: string;
  readonly members: readonly { readonly name: string; readonly value: number }[];
}

function enumerationOf({ about, isCore, prefix, values }: Numbers, name?: string): Enumeration {
  const members = Object.entries(values).map(([key, value]) => ({ name: prefix ? `${prefix}_${key}` : key, value }));
  return { about, isCore: isCore ?? false, name, members };
}

const choices = Object.entries(CHOICES).map(([name, choice]) => {
  const values = choice.names.map((member, k) => [member.toUpperCase().replaceAll("-", "_"), k]);
  return enumerationOf({ ...choice, values: Object.fromEntries(values) }, name);
});

const bundles = Object.entries(BUNDLES).map(([name, { about }]) => {
  const fields = fieldsOf(name);
  return {
    name,
    about,
    type: pascalCase(name),
    hasValues: hasValues(fields),
    cFields: fields.flatMap(({ cParameters }) => cParameters),
    tsFields: fields.map(({ tsParameter }) => tsParameter),
  };
});

export const sharedContext = {
  bundles,
  enumerations: [
    ...choices,
    ...Object.entries(FLAG_SETS).map(([name, flags]) => enumerationOf(flags, name)),
    ...CONSTANTS.map((constants) => enumerationOf(constants)),
  ],
  choices: Object.values(CHOICES),
  numbers: [...Object.values(FLAG_SETS), ...CONSTANTS],
};
