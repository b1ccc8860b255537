// Groups the kernels into translation units: one per folder and set of types, and one more per instruction set.
import type { Variant } from "../../lib/codegen/index.js";
import { DTYPE_TABLE, type DType, isInteger } from "../../lib/dtype/table.js";
import type { Kernel, Types } from "./kernels.js";

/** The width of a vector register. The baseline's is SSE2's, NEON's and WebAssembly's. */
const VECTOR_BYTES = { baseline: 16, avx2: 32, avx512: 64 } as const;
/** Sparse rows are short, so more lanes would mostly lengthen the scalar tails. */
const MOST_LANES = 8;

type InstructionSet = keyof typeof VECTOR_BYTES;

function isVectorized(dtype: DType | undefined): dtype is DType {
  return dtype !== undefined && !isInteger(dtype) && DTYPE_TABLE[dtype].bits < 128;
}

function instructionSetsOf(dtype: DType | undefined): InstructionSet[] {
  return isVectorized(dtype) ? (Object.keys(VECTOR_BYTES) as InstructionSet[]) : ["baseline"];
}

/** The variants of simd/lanes.h: how many values of the dtype go in one register. */
export function lanesVariants(dtype: DType): Variant[] {
  const { kind, bits } = DTYPE_TABLE[dtype];
  const valueBytes = (bits / 8) * (kind === "complex" ? 2 : 1);
  return instructionSetsOf(dtype).map((isa) => {
    const vectorized = isVectorized(dtype);
    const lanes = vectorized ? Math.min(MOST_LANES, VECTOR_BYTES[isa] / valueBytes) : 1;
    return { suffix: `_${dtype}_${isa}`, context: { dtype, lanes, vectorized } };
  });
}

/** The tile of a dense product, in registers down and columns across: as large as leaves room for its operands. */
const TILES = { baseline: [3, 4], avx2: [3, 4], avx512: [3, 8], scalar: [2, 2] } as const;

/** The variants of dense/primitives.c. */
export function denseVariants(dtype: DType): Variant[] {
  return (isInteger(dtype) ? [] : instructionSetsOf(dtype)).map((isa) => {
    const [tileVectors, tileCols] = TILES[isVectorized(dtype) ? isa : "scalar"];
    const width = isVectorized(dtype) ? (8 * VECTOR_BYTES[isa]) / DTYPE_TABLE[dtype].bits : 1;
    return { suffix: `_${dtype}_${isa}`, context: { dtype, isa, width, tileVectors, tileCols } };
  });
}

function unit(folder: string, types: Types, isa: InstructionSet, all: readonly Kernel[]): Variant[] {
  const { itype, dtype, suffix } = types;
  const inUnit = all.filter((kernel) => kernel.folder === folder && kernel.types.some((t) => t.suffix === suffix));
  const kernels = isa === "baseline" ? inUnit : inUnit.filter(({ simd }) => simd);
  if (kernels.length === 0) return [];
  const kernel = (name: string): string => {
    const found = kernels.find((candidate) => candidate.name === name);
    if (!found) throw new Error(`kernel("${name}") is not in the ${folder} folder of the signature table`);
    return `nz_${name}${suffix}${found.simd ? `_${isa}` : ""}`;
  };
  const usedBundles = kernels.flatMap((each) => each.arguments.flatMap(({ bundle }) => bundle ?? []));
  const instructionSets = instructionSetsOf(dtype);
  return [
    {
      suffix: `_${folder}${suffix}${isa === "baseline" ? "" : `_${isa}`}`,
      context: { folder, itype, dtype, suffix, isa, instructionSets, usedBundles, kernels, kernel },
    },
  ];
}

export function unitVariants(kernels: readonly Kernel[]): Variant[] {
  const groups = new Map(
    kernels.flatMap(({ folder, types }) =>
      types.map((each) => [folder + each.suffix, { folder, types: each }] as const),
    ),
  );
  return [...groups.values()].flatMap(({ folder, types }) =>
    instructionSetsOf(types.dtype).flatMap((isa) => unit(folder, types, isa, kernels)),
  );
}
