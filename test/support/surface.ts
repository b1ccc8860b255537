/** The names of the members that instances of a class have, its ancestors' among them. */
export function membersOf(prototype: object): string[] {
  if (prototype === null || prototype === Object.prototype || prototype === Error.prototype) return [];
  const own = Object.getOwnPropertyNames(prototype).filter((name) => name !== "constructor");
  return [...new Set([...own, ...membersOf(Object.getPrototypeOf(prototype))])].sort();
}

export function methodsOf(value: any): string[] {
  return membersOf(Object.getPrototypeOf(value)).filter((name) => typeof value[name] === "function");
}

export const isClass = (value: unknown) => typeof value === "function" && /^class\b/.test(String(value));
