// What C and TypeScript must agree on. Both get it from here: dispatch/core.h, dispatch/shared.h and generated/shared.ts.

interface Definition {
  readonly about: string;
  /** Whether users' custom kernels see it too. Their own names must not meet any other of ours. */
  readonly isCore?: true;
}

/** One of several names. C has `PREFIX_NAME`. TypeScript has a union of strings, and their list. */
export interface Choice extends Definition {
  readonly prefix: string;
  readonly type: string;
  readonly list: string;
  readonly names: readonly string[];
}

/** Named numbers. C has `PREFIX_NAME` if there is a prefix, and TypeScript has `NAME`. */
export interface Numbers extends Definition {
  readonly prefix?: string;
  readonly values: Readonly<Record<string, number>>;
}

/** Arguments that travel together: a struct in C, and an interface in TypeScript. A length may name another field. */
export interface Bundle extends Definition {
  readonly fields: Readonly<Record<string, string>>;
}

export const CHOICES: Readonly<Record<string, Choice>> = {
  nz_status: {
    about: "How a kernel ended. An index overflow is a result with more entries than the index type can count.",
    isCore: true,
    prefix: "NZ",
    type: "Status",
    list: "STATUSES",
    names: ["ok", "out-of-memory", "cancelled", "index-overflow", "bad-type", "bad-length", "bad-number"],
  },
  nz_simd: {
    about: "An instruction set that the kernels have variants for.",
    prefix: "NZ",
    type: "SimdLevel",
    list: "SIMD_LEVELS",
    names: ["baseline", "avx2", "avx512"],
  },
  reduction: {
    about: "A way to fold values into one.",
    prefix: "REDUCE",
    type: "Reduction",
    list: "REDUCTIONS",
    names: ["sum", "min", "max"],
  },
  value_part: {
    about: "A real number that can be taken from any value.",
    prefix: "PART",
    type: "ValuePart",
    list: "VALUE_PARTS",
    names: ["real", "imag", "abs"],
  },
  entry_function: {
    about: "A function that keeps zeros, or a power.",
    prefix: "FUNCTION",
    type: "EntryFunction",
    list: "ENTRY_FUNCTIONS",
    names: ["sign", "sqrt", "log1p", "power"],
  },
  field_problem: {
    about: "What is wrong with a field on a line of entries.",
    prefix: "FIELD",
    type: "FieldProblem",
    list: "FIELD_PROBLEMS",
    names: ["ok", "missing", "extra", "not-a-number", "not-whole", "out-of-range", "not-held"],
  },
  scaling_rule: {
    about: "What equilibration may scale. The last two scale row k and column k alike.",
    prefix: "SCALE",
    type: "ScalingRule",
    list: "SCALING_RULES",
    names: ["rows-then-columns", "columns", "symmetric", "diagonal"],
  },
  factor_kind: {
    about: "Which factorization.",
    prefix: "FACTOR",
    type: "FactorKind",
    list: "FACTOR_KINDS",
    names: ["cholesky", "ldl", "lu", "qr"],
  },
};

/** An argument of one of these types is a sum of its values. */
export const FLAG_SETS: Readonly<Record<string, Numbers>> = {
  value_op: {
    about: "What a proxy does to values, or a symmetry to mirrored ones.",
    isCore: true,
    prefix: "OP",
    values: { UNCHANGED: 0, CONJUGATE: 1, NEGATE: 2 },
  },
  solve_steps: {
    about: "The parts of a solve with L·D·Lᴴ: by L, by D and by Lᴴ. For LU, the pivots go with U.",
    prefix: "STEP",
    values: { FORWARD: 1, BY_PIVOTS: 2, BACKWARD: 4, OF_ADJOINT: 8 },
  },
  decimal_marks: {
    about: "The decimal marks in a table. A comma is doubtful where it could be setting thousands apart, as in 1,234.",
    values: { SAW_POINT: 1, SAW_COMMA: 2, SAW_DOUBTFUL_COMMA: 4 },
  },
};

export const CONSTANTS: readonly Numbers[] = [
  {
    about: "A call that fails gives its status, plus this many times the number of the slot at fault.",
    prefix: "NZ",
    values: { STATUS_RANGE: 256 },
  },
  { about: "The binary exponent that stands for a zero.", values: { NO_EXPONENT: -(2 ** 30) } },
  {
    about: "Values within 2 to ± this power leave room for a residual below them, and for 1 / ε above.",
    values: { SINGLE_LEEWAY: 90, DOUBLE_LEEWAY: 900 },
  },
  {
    about:
      "How strong an entry is, for multigrid: beside the others in its row, and beside those in its column's row too.",
    prefix: "COUPLING",
    values: { WEAK: 0, ONE_SIDED: 1, MUTUAL: 2 },
  },
  { about: "A diagonal block of at most so many rows is ordered with sets of bits.", values: { SMALL_BLOCK: 64 } },
  {
    about: "The matrix that an entry of a row-wise factor belongs to.",
    values: { IN_LOWER: 0, IN_UPPER: 1, IN_COUPLING: 2 },
  },
  {
    about: "The roles of a table's cells that are not read. Any other role is a cell's turn to be copied, from 1.",
    values: { CELL_MUST_BE_EMPTY: 0, CELL_IGNORED: 255 },
  },
  {
    about: "The most characters in a printed number, and the room that printing one needs.",
    prefix: "NZ",
    values: { LONGEST_INTEGER: 20, LONGEST_DOUBLE: 24, LONGEST_LONG_DOUBLE: 44, PRINT_ROOM: 96 },
  },
  {
    about: "The words of a control block. Kernels use the first three.",
    prefix: "NZ_CONTROL",
    values: { CANCEL: 0, DONE: 1, TOTAL: 2, PHASE: 3 },
  },
  {
    about: "The layout of an nz_slot on WebAssembly, in bytes.",
    prefix: "NZ",
    values: { SLOT_BYTES: 24, SLOT_DATA_AT: 8, SLOT_CLASS_AT: 12 },
  },
  {
    about: "The array class of an argument that is no typed array, and of one whose class no kernel takes.",
    prefix: "NZ",
    values: { NO_ARRAY: -2, OTHER_ARRAY: -1 },
  },
];

export const BUNDLES: Readonly<Record<string, Bundle>> = {
  supernode_tree: {
    about:
      "The elimination tree of the supernodes, in postorder. Supernode s has the variables first[s] … first[s + 1] − 1, " +
      "and the rows below them are row s of indptr and indices. A root's parent is −1.",
    fields: {
      supernodes: "index",
      variables: "index",
      first: "index[supernodes + 1]",
      parent: "index[supernodes]",
      indptr: "index[supernodes + 1]",
      indices: "index[0]",
    },
  },
  row_factor: {
    about: "The pattern of a factor that is stored row by row. native/templates/rowwise/row_factor.h has the layout.",
    fields: {
      n: "index",
      blocks: "index",
      entries: "index",
      starts: "index[blocks + 1]",
      bounds: "index[3 * n + 1]",
      indices: "index[entries]",
    },
  },
  front_factor: {
    about: "The factor of a matrix with n columns, front by front. native/templates/factor/fronts.h has the layout.",
    fields: {
      kind: "factor_kind",
      n: "count",
      fronts: "double[]",
      indices: "index[0]",
      values: "value[]",
      moved: "value[]",
    },
  },
};
