// Two copies of the library in one process cannot use each other's objects. This tells them apart, for the message.

const MARK = Symbol.for("nonzeros.copy");
const THIS_COPY = {};

export const TWO_COPIES =
  "`npm ls nonzeros` lists the installed copies, and nonzeros/wasm is one of its own; " +
  "serialize and deserialize carry a matrix between them";

/** Marks a public class, and those derived from it, as this copy's. */
export function markClass({ prototype }: { prototype: object }): void {
  Object.defineProperty(prototype, MARK, { value: THIS_COPY });
}

export function isFromAnotherCopy(value: object): boolean {
  const mark: unknown = Reflect.get(value, MARK);
  return mark !== undefined && mark !== THIS_COPY;
}
