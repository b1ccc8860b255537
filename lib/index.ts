// The public API of `nonzeros`.
export type { BackendName } from "./backend/backend.js";
export type { SimdLevel } from "./backend/generated/shared.js";
export { type Info, info, setThreads } from "./backend/info.js";
export type { FloatingType, SameDType, SumType } from "./dtype/promotion.js";
export { type ResultType, resultType } from "./dtype/promotion.js";
export type { IndexArray, Raw } from "./dtype/raw.js";
export type { ComplexDType, DType, IType, RealType } from "./dtype/table.js";
export type { ErrorDetails } from "./errors.js";
export { type ErrorCode, NonzerosError } from "./errors.js";
export * from "./graph/index.js";
export type { PathOrBytes } from "./io/bytes/source.js";
export type { Field, FileHeader } from "./io/contents.js";
export type { Limits } from "./io/limits.js";
export { matrixMarketStream, type StreamOptions } from "./io/matrix-market/stream.js";
export type { FileFormat, FileOptions, Layout, ReadOptions, TableColumns } from "./io/options.js";
export { readDense, readHeader, readMatrix, readVector } from "./io/read.js";
export { type LabelledGraph, type ReadGraphOptions, readGraph } from "./io/read-graph.js";
export { type LibsvmData, type LibsvmOptions, readLibsvm } from "./io/read-libsvm.js";
export { deserialize, serialize } from "./io/serialize.js";
export { type SpyOptions, spy } from "./io/spy.js";
export type { Writable } from "./io/subject.js";
export { encodeMatrix, type WriteFormat, type WriteOptions, writeMatrix } from "./io/write.js";
export type { PromotedByEither } from "./linalg/constrain.js";
export { type ConstrainedSystem, constrain } from "./linalg/constrain.js";
export type { Orders } from "./linalg/direct/factored.js";
export {
  CholeskyFactorization,
  Factorization,
  type FactorSolveOptions,
  type Inertia,
  LDLFactorization,
  type LogDet,
  LUFactorization,
  QRFactorization,
} from "./linalg/direct/factorization.js";
export {
  cholesky,
  type FactorOptions,
  type LDLOptions,
  ldl,
  lu,
  type PivotingOptions,
  qr,
} from "./linalg/direct/makers.js";
export type { FactorStats } from "./linalg/direct/stats.js";
export { eigs, type GeneralEigenOptions, type GeneralEigenResult } from "./linalg/eigen/eigs.js";
export { type EigenOptions, type EigenResult, eigsh } from "./linalg/eigen/eigsh.js";
export type { SpectrumOptions } from "./linalg/eigen/options.js";
export { type SvdOptions, type SvdResult, svds } from "./linalg/eigen/svds.js";
export {
  type Evolved,
  type ExponentialOptions,
  expmMultiply,
  type TimeIn,
} from "./linalg/exponential/expm-multiply.js";
export type { IterativeOptions, IterativeResult, StopReason } from "./linalg/iterative/options.js";
export type { IterativeSolver } from "./linalg/iterative/solvers.js";
export { bicgstab, cg, gmres, lgmres, lsmr, lsqr, minres, tfqmr } from "./linalg/iterative/solvers.js";
export { amg, Multigrid, type MultigridOptions } from "./linalg/multigrid/amg.js";
export { rigidBodyModes } from "./linalg/multigrid/rigid-body-modes.js";
export { normEstimate } from "./linalg/norm-estimate.js";
export type { Ordering } from "./linalg/ordering/fill-reducing.js";
export { type IncompleteOptions, ichol, ilu } from "./linalg/preconditioners/ichol-ilu.js";
export { jacobi } from "./linalg/preconditioners/jacobi.js";
export type { Preconditioner } from "./linalg/preconditioners/named.js";
export { type SolveMethod, type SolveOptions, solve } from "./linalg/solve.js";
export { solveTriangular, type TriangularOptions } from "./linalg/solve-triangular.js";
export type { VecAddition, VecAddOptions } from "./linalg/vec/arithmetic.js";
/** The arithmetic of vectors: `dot`, `norm`, `add` and so on, for any vector or plain array. */
export * as vec from "./linalg/vec/index.js";
export type { OutInput, Returned, VecOptions } from "./linalg/vec/operands.js";
export type { VecRealPart } from "./linalg/vec/parts.js";
export type { CompressedOf, MatrixOf } from "./matrix/classes/formats.js";
export {
  type AnySparseMatrix,
  COOMatrix,
  CSCMatrix,
  CSRMatrix,
  LLMatrix,
  type LLView,
  type MatrixView,
  type ProxyMatrix,
} from "./matrix/classes/formats.js";
export { LinearOperator, type MatrixOrOperator } from "./matrix/classes/linear-operator.js";
export type { SparseMatrix } from "./matrix/classes/sparse-matrix.js";
export { isSparse } from "./matrix/classes/store-of.js";
export type { BlockInput } from "./matrix/classes/writable-matrix.js";
export { DenseMatrix } from "./matrix/dense-matrix.js";
export type { Order } from "./matrix/dense-record.js";
export type { IndexInput, Positions } from "./matrix/indices.js";
export type { MatrixJSON } from "./matrix/json.js";
export { block, blockDiag, hstack, vstack } from "./matrix/makers/blocks.js";
export type { CommonType } from "./matrix/makers/combined.js";
export { type DenseOptions, dense } from "./matrix/makers/dense.js";
export type { StorageOptions } from "./matrix/makers/from-arrays.js";
export { type CompressedOptions, coo, csc, csr, type TripletOptions } from "./matrix/makers/from-arrays.js";
export type { OwnFormat } from "./matrix/makers/from-dense.js";
export { type FromDenseOptions, fromDense } from "./matrix/makers/from-dense.js";
export { kron, kronsum } from "./matrix/makers/kronecker.js";
export { type LLOptions, ll } from "./matrix/makers/ll.js";
export { type OperatorOptions, operator } from "./matrix/makers/operator.js";
export type { TypeOptions } from "./matrix/makers/options.js";
export type { DiagonalsDType } from "./matrix/makers/patterns.js";
export { arrowhead, diags, eye, linearFill, permutation } from "./matrix/makers/patterns.js";
export { type RandomOptions, random } from "./matrix/makers/random.js";
export type { AddOptions, ZeroOptions } from "./matrix/operations/arithmetic.js";
export type { Tolerance } from "./matrix/operations/compare.js";
export type { NormalizeOptions } from "./matrix/operations/line-norms.js";
export type { MatvecOptions } from "./matrix/operations/matvec.js";
export type { Entries, SparseLine } from "./matrix/operations/read.js";
export type { ReductionAxis } from "./matrix/operations/reduce.js";
export type { ScaleOptions } from "./matrix/operations/scale.js";
export type { Bandwidth } from "./matrix/operations/structure.js";
export type { Mask, Selector, Slice } from "./matrix/selection.js";
export type { SerializedMatrix } from "./matrix/serialized.js";
export type { Shape } from "./matrix/shape.js";
export type { Format } from "./matrix/stores/store.js";
export type { Symmetry } from "./matrix/symmetry.js";
export type { ArraySource } from "./vector/array-source.js";
export type { WideArrayClass } from "./vector/arrays.js";
export { Complex64Array, Complex128Array, Complex256Array, Float128Array } from "./vector/arrays.js";
export type { Complex } from "./vector/element.js";
export type { RealInput } from "./vector/float128.js";
export { Float128 } from "./vector/float128.js";
export type {
  CommonDType,
  DTypeOf,
  PromotedBy,
  ScalarInput,
  ScalarOf,
  Vector,
  VectorInput,
  VectorOf,
  WidenedBy,
} from "./vector/types.js";
export { vector } from "./vector/vector.js";
export type { WebAbortSignal, WebByteStream, WebURL } from "./web-types.js";
