// How a row of the table describes its arguments.
//
//   "index", "count", "double", "flag"   a scalar: index_t, nz_count, double, bool
//   "reduction", "value_op", "dtype"     a choice or a set of flags from shared.ts; the name of a dtype
//   "front_factor"                       a bundle from shared.ts, which is a struct in C
//   "out count", "out double"            a scalar that the call returns
//   "value[n]"                           an array of at least n elements, where n is arithmetic on the scalars
//                                        and on a matrix's .rows, .cols and .nnz
//   "value[]"                            an array of any length; C also gets NAME_length
//   "value[n]?"                          an array or null
//   "out value[n]", "inout value[n]"     an array that the kernel overwrites; reads and writes
//   "new value[]"                        an array that the kernel sizes and the call returns
//   "csr", "pattern"                     a checked matrix with sorted rows; the same without its values
//   "new csr"                            a matrix that the kernel sizes and the call returns
//   "control"                            the block that cancels a long kernel and shows its progress
//
// Elements are value, real, index, double, byte, or any (a typed array of any class, measured in bytes).
//
// A kernel with a flag, or with more than six inputs, takes them by name in TypeScript: `solveRows({ t, upper, … })`.

export interface Signature {
  /** What the kernel is multiplied by. `floating` is the six floating dtypes, and `int32` that one itype. */
  readonly per: readonly ("itype" | "int32" | "dtype" | "floating")[];
  /** Whether it also has a variant for each instruction set, in the dtypes that vector units handle. */
  readonly simd?: true;
  /** For a long list: C then takes `const NAME_arguments *args`, which has a field for each. */
  readonly asStruct?: true;
  readonly args: Readonly<Record<string, string>>;
}

/** Rows by folder and name. */
export type Folders = Readonly<Record<string, Readonly<Record<string, Signature>>>>;

export const PAIR = ["itype", "dtype"] as const;

// Solvers count in int32 whatever the matrix's itype: a factor that needed more could not be held in a typed array.
export const PATTERN = ["int32"] as const;
export const NUMERIC = ["int32", "floating"] as const;
