// What a custom kernel takes and gives, worked out from its `args`.
import type { ResultType } from "../dtype/promotion.js";
import type { IndexArray } from "../dtype/raw.js";
import type { DType } from "../dtype/table.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import type { IndexInput } from "../matrix/indices.js";
import type { DTypeOf, PromotedBy, ScalarInput, Vector, VectorInput, VectorOf } from "../vector/types.js";

/** One argument of a custom kernel, such as `"csr"`, `"value"` or `"out value[A.rows]"`. */
export type ArgumentSpec = "csr" | "value" | "index" | `${"" | "out " | "inout "}${"value" | "index"}[${string}]`;

/** A custom kernel's arguments, by name. */
export type ArgumentSpecs = Readonly<Record<string, ArgumentSpec>>;

interface Inputs {
  csr: SparseMatrix;
  value: ScalarInput;
  index: number | bigint;
  "value[]": VectorInput;
  "index[]": IndexInput;
  "inout value[]": Vector;
  "inout index[]": IndexArray;
}

type Input<Spec> = Inputs[(Spec extends `${infer Head}[${string}]` ? `${Head}[]` : Spec) & keyof Inputs];

/** What a custom kernel is called with: every argument but those marked `out`. */
export type KernelArguments<Specs> = {
  readonly [Name in keyof Specs as Specs[Name] extends `out ${string}` ? never : Name]: Input<Specs[Name]>;
};

/** The matrices and value vectors among the arguments. */
type Operands<Specs, Given> = {
  [Name in keyof Given & keyof Specs]: Specs[Name] extends "csr" | `${"" | "inout "}value[${string}]`
    ? Given[Name]
    : never;
}[keyof Given & keyof Specs];

type OwnDType<Operand> = Operand extends Vector
  ? DTypeOf<Operand>
  : Operand extends { readonly dtype: infer D extends DType }
    ? D
    : never;

type Absorbing<Candidate, All extends DType> = Candidate extends DType
  ? [ResultType<Candidate, All>] extends [Candidate]
    ? Candidate
    : never
  : never;

/** Of the pairs' result types, the one that no member of `All` widens. */
type Widest<All extends DType> = DType extends All ? DType : Absorbing<ResultType<All, All>, All>;

type WithLists<D extends DType, Lists> = [Lists] extends [never] ? D : PromotedBy<D, Lists>;

type CommonDType<All> = [OwnDType<All>] extends [never]
  ? [All] extends [never]
    ? "float64"
    : DTypeOf<All>
  : WithLists<Widest<OwnDType<All>>, Extract<All, readonly unknown[]>>;

/** What a custom kernel gives: its `out` and `inout` arrays. */
export type KernelResults<Specs, Given> = {
  -readonly [Name in keyof Specs as Specs[Name] extends `${"out" | "inout"} ${string}`
    ? Name
    : never]: Name extends keyof Given
    ? Given[Name]
    : Specs[Name] extends `out value${string}`
      ? VectorOf<CommonDType<Operands<Specs, Given>>>
      : IndexArray;
};
