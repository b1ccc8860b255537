// Never run: types.test.ts checks it against the declarations that users get.
import {
  block,
  type COOMatrix,
  type Complex,
  type Complex64Array,
  type Complex128Array,
  type CSCMatrix,
  type CSRMatrix,
  cg,
  constrain,
  coo,
  csr,
  type DenseMatrix,
  dense,
  deserialize,
  diags,
  eigs,
  expmMultiply,
  eye,
  Float128,
  type Float128Array,
  fromDense,
  hstack,
  jacobi,
  kron,
  type LinearOperator,
  type LLMatrix,
  ll,
  lu,
  operator,
  readMatrix,
  resultType,
  type SparseMatrix,
  serialize,
  solve,
  solveTriangular,
  vec,
  vector,
} from "nonzeros";
import { defineKernel } from "nonzeros/codegen";
import * as promises from "nonzeros/promises";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => void;

const pattern = { shape: [1, 1], indptr: [0, 1], indices: [0] };
const singles = csr({ ...pattern, data: Float32Array.of(1) });
const doubles = csr({ ...pattern, data: [1] });
const ints = csr({ ...pattern, data: [1], dtype: "int32" });
const complex = coo({ shape: [1, 1], row: [0], col: [0], data: [{ re: 1, im: 2 }, 3] });

// @ts-expect-error The check can fail.
is<bigint>()(singles.get(0, 0));

is<number>()(singles.get(0, 0));
is<bigint>()(csr({ ...pattern, data: [1n] }).get(0, 0));
is<Complex>()(complex.H.get(0, 0));
is<Float128>()(csr({ ...pattern, data: [Float128.from(1)] }).norm());
is<Float128Array>()(vector("float128", 3));
is<"int64">()(resultType("int32", "uint32"));
is<"complex256">()(resultType("float128", "complex64"));

is<Float32Array<any>>()(singles.matvec(new Float32Array(1)));
is<Float32Array<any>>()(singles.T.matvec([1], { alpha: 2 }));
is<Float64Array<any>>()(singles.matvec(new Float64Array(1)));
is<Complex64Array>()(singles.matvec([{ re: 0, im: 1 }]));
is<Complex128Array>()(complex.matvec(new Float32Array(1)));
is<Int32Array<any> | Float64Array<any>>()(ints.matvec([1]));
is<Float64Array<any>>()(ints.sum(0));
is<Int32Array<any>>()(ints.max(1));
is<number>()(complex.norm(1));

is<CSRMatrix<"float64">>()(ints.add(singles));
is<CSRMatrix<"complex64">>()(singles.sub(singles, { alpha: { re: 0, im: 1 } }));
is<CSCMatrix<"complex128">>()(singles.toCSC().matmul(complex));
is<DenseMatrix<"float32">>()(singles.matmul(dense({ shape: [1, 1], data: Float32Array.of(1) })));
is<COOMatrix<"float64">>()(complex.abs());
is<CSRMatrix<"float32">>()(singles.view(0, null).scale(2));
is<CSRMatrix<"int32">>()(ints.scale(2, { inPlace: true }));
is<LLMatrix<"uint64">>()(doubles.toLL().astype("uint64"));
is<CSRMatrix<"float64">>()(doubles.map((value) => value * 2));

is<LLMatrix<"float64">>()(ll({ shape: [1, 1] }));
is<CSRMatrix<"float64">>()(fromDense([[1]]));
is<CSCMatrix<"int32">>()(fromDense([[1]], { format: "csc", dtype: "int32" }));
is<CSRMatrix<"float64">>()(diags([-1, 2, -1], [-1, 0, 1], { shape: [3, 3] }));
is<CSRMatrix<"float32">>()(diags([Float32Array.of(1)], [0]));
is<CSRMatrix<"float64">>()(kron(ints, eye(2)));
is<CSRMatrix<"float64">>()(hstack([doubles, doubles.T]));
is<CSRMatrix<"float64">>()(
  block([
    [doubles, doubles.T],
    [doubles, null],
  ]),
);
is<CSRMatrix<"float32">>()(readMatrix("a.mtx", { dtype: "float32" }));
is<SparseMatrix<"int32">>()(deserialize(serialize(ints)));

is<LinearOperator<"complex128">>()(singles.lazy().matmul(complex).add(ints));
is<LinearOperator<"complex64">>()(singles.lazy().sub(singles, { alpha: { re: 0, im: 1 } }));
is<Float64Array<any>>()(cg(ints, [1], { preconditioner: jacobi(ints) }).x);
is<Float32Array<any>>()(
  cg(operator({ shape: [1, 1], dtype: "float32", matvec: (x) => x.map((value) => 2 * value) }), [1]).x,
);

export const anyMatrix: SparseMatrix[] = [singles, complex.T, ll({ shape: [1, 1] }).view(), readMatrix("a.mtx")];
ll({ shape: [1, 1] })
  .view()
  .set(0, 0, 1);
// @ts-expect-error Only the views of an LL matrix can be written to.
doubles.view().set(0, 0, 1);
// @ts-expect-error An unknown option.
eye(2, { type: "int32" });

const custom = defineKernel({
  name: "custom",
  args: { A: "csr", a: "value", x: "value[A.cols]", y: "out value[A.rows]", marks: "inout index[2]" },
  body: "",
});
const marks: Int32Array = new Int32Array(2);
is<Float32Array<any>>()(custom({ A: singles, a: 1, x: [1], marks }).y);
is<Float64Array<any>>()(custom({ A: singles, a: 1, x: Int32Array.of(1), marks }).y);
is<Complex128Array>()(custom({ A: complex, a: 1, x: Float32Array.of(1), marks }).y);
is<Int32Array>()(custom({ A: ints, a: 1, x: [1], marks }).marks);
// @ts-expect-error An argument is missing.
custom({ A: singles, a: 1, marks });
// @ts-expect-error There is no such type.
defineKernel({ name: "custom", args: { x: "double[3]" }, body: "" });

is<Float32Array<any>>()(lu(singles).update(singles).solve([1], { refine: false }));
is<number[]>()(lu(singles).solve([1], { out: [0] }));
is<Float64Array<any>>()(solveTriangular(ints, [1], { triangle: "upper" }));
is<Complex128Array>()(solveTriangular(singles, [1], { out: vector("complex128", 1) }));
// @ts-expect-error Only ldl can do without pivoting.
lu(singles, { pivoting: false });

is<Float32Array<any>>()(await promises.solve(singles, [1], { signal: AbortSignal.abort() }));
is<CSRMatrix<"float64">>()(await promises.matmul(singles, doubles));
is<CSCMatrix<"float32">>()(await promises.matmul(singles.toCSC(), singles));
// @ts-expect-error A function cannot go to a worker.
promises.cg(singles, [1], { onIteration() {} });

const [floats, counts, waves] = [vector("float32", 1), vector("int32", 1), vector("complex128", 1)];
is<Float32Array<any>>()(vec.add(floats, [1]));
is<Float64Array<any>>()(vec.sub([1], [1], { alpha: 2 }));
is<Int32Array<any>>()(vec.add(counts, counts));
is<Complex64Array>()(vec.add(floats, floats, { alpha: { re: 0, im: 1 } }));
is<Complex128Array>()(vec.scale(floats, 2, { out: waves }));
is<Float64Array<any>>()(vec.divide(counts, counts));
is<Float64Array<any>>()(vec.abs(waves));
is<Complex64Array>()(vec.complex(floats, floats));
is<Complex>()(vec.dot(floats, waves));
is<number>()(vec.norm(waves));
is<bigint>()(vec.sum([1n]));
is<Int32Array<any>>()(vec.put(counts, [0], vec.take(counts, [0])));

const table = dense([[1, 2]], { dtype: "float32" });
is<DenseMatrix<"float32">>()(table.T.matmul(singles).scaleRows([1]));
is<Float64Array<any>>()(table.matvec(new Float64Array(2)));
is<Float32Array<any>>()(singles.getRow(0).data);
is<Float64Array<any>>()(ints.norm(2, { axis: 1 }));
is<[i: number, j: number]>()(ints.argmax());
is<CSRMatrix<"float64">>()(ints.normalize().maximum(singles).topK(1).log1p());
is<COOMatrix<"complex128">>()(complex.sign());
is<CSRMatrix<"complex64">>()(singles.withDiagonal({ re: 0, im: 1 }));
is<CSRMatrix<"float32">>()(kron([singles, singles.T]));
is<CSCMatrix<"float64">>()(constrain(ints.toCSC(), [1], [true], 0).A);
is<Complex128Array>()(constrain(doubles, [1], { mask: [1] }, waves).b);
is<SparseMatrix<"int32">>()(deserialize(ints.toJSON()));
// A union of dtypes is not one dtype: the sum of an int32 and a float32 is neither.
declare const either: CSRMatrix<"int32" | "float32">;
is<CSRMatrix<"int32" | "float32" | "float64">>()(either.add(either));

is<Complex64Array>()(eigs(singles).values);
is<Float64Array<any>>()(expmMultiply(ints, [1]));
is<Complex64Array[]>()(expmMultiply(singles, [1], { t: [{ re: 0, im: 1 }] }));
is<DenseMatrix<"float32">>()(expmMultiply(singles, table.T, { t: 2 }));

// The reference's ways to state a dtype that the checker cannot know.
declare const parsed: any;
const body: Record<"row" | "col" | "data" | "b", number[]> = parsed;
is<number>()(solve(readMatrix("A.mtx", { dtype: "float64" }), [1])[0]);
is<number>()(solve(coo({ shape: [1, 1], row: body.row, col: body.col, data: body.data }), body.b)[0]);
// An `any` may hold complex values, so its result can be cast to them.
is<Complex128Array>()(cg(doubles, parsed).x as Complex128Array);
