// The named arrays of an .npz file.
import type { IndexArray } from "../../dtype/raw.js";
import { dtypeWith, type IType, isComplex } from "../../dtype/table.js";
import { formatScalar } from "../../vector/element.js";
import { castValues, readValue, tryConvert, type Values } from "../../vector/values.js";
import type { Member } from "../archive/member.js";
import { formatError } from "../format-error.js";
import { NpyFile } from "./npy-read.js";

/** Arrays that our files have beside SciPy's, which ignores them. */
export const LONG_DOUBLE_BITS = "long_double_bits";
export const COMMENT = "comment";

export class NpzArrays {
  readonly #members: Map<string, Member>;

  constructor(
    readonly file: string,
    members: readonly Member[],
  ) {
    this.#members = new Map(members.map((member) => [member.path.replace(/\.npy$/, ""), member]));
  }

  has(name: string): boolean {
    return this.#members.has(name);
  }

  refuse(reason: string): Error {
    return formatError(this.file, undefined, reason);
  }

  /** The array, which must have one of these shapes. `null` stands for any size. */
  open(name: string, ...shapes: (readonly (number | null)[])[]): NpyFile {
    const member = this.#members.get(name);
    if (!member) throw this.refuse(`it has no array "${name}"`);
    const array = new NpyFile(member.open());
    const { shape } = array.header;
    const fits = (sizes: readonly (number | null)[]): boolean =>
      sizes.length === shape.length && sizes.every((size, k) => size === null || size === shape[k]);
    if (shapes.length === 0 || shapes.some(fits)) return array;
    throw this.refuse(
      `"${name}" has the shape (${shape.join(", ")}), but must have (${shapes[0].map((size) => size ?? "n").join(", ")})`,
    );
  }

  indices(array: NpyFile, itype: IType): IndexArray {
    const given = array.values();
    const indices = given.dtype === itype ? { ...given, firstInexact: -1 } : tryConvert(given, itype, true);
    if (indices.firstInexact < 0) return indices.raw as IndexArray;
    throw formatError(
      array.source.name,
      undefined,
      `${formatScalar(readValue(given, indices.firstInexact))} is not an index of this matrix`,
    );
  }

  numbers(array: NpyFile): number[] {
    return Array.from(this.indices(array, "int64") as BigInt64Array, Number);
  }

  values(array: NpyFile): Values {
    const [bits] = this.has(LONG_DOUBLE_BITS) ? this.numbers(this.open(LONG_DOUBLE_BITS, [])) : [];
    const values = array.values(bits);
    // Where a long double is a double, NumPy stores it as one.
    return bits === 53 ? castValues(values, dtypeWith(isComplex(values.dtype) ? "complex" : "float", 128)) : values;
  }

  comment(): string {
    const array = this.has(COMMENT) ? this.open(COMMENT) : undefined;
    return array?.header.kind === "U" && array.header.length === 1 ? array.text() : "";
  }
}
