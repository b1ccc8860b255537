// The members that every sparse matrix, proxy and view has. Each hands its store to one function in operations/.
import { typeError } from "../arguments.js";
import type { DType, IType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import type { PromotedBy, ScalarInput, ScalarOf, VectorInput, VectorOf, WidenedBy } from "../vector/types.js";
import type { CSRMatrix, MatrixOf, ProxyMatrix } from "./formats.js";
import { astype, type Entries, find } from "./operations/convert.js";
import { type MatvecOptions, matvec } from "./operations/matvec.js";
import { checkIndex, type Shape } from "./shape.js";
import { storeAs } from "./stores/convert.js";
import { ProxyStore } from "./stores/proxy.js";
import { type Format, Store } from "./stores/store.js";
import type { Symmetry } from "./symmetry.js";

/** Gives a store the public class of its format. Subclasses pass it in, so that this file need not import them. */
export type Wrap = <M>(store: Store, base?: SparseMatrix) => M;

const TRANSPOSED = 1;
const CONJUGATED = 2;

let readStore: (value: object) => Store | undefined;

/** Whether the value is a sparse matrix, a proxy or a view. */
export function isSparse(value: unknown): value is SparseMatrix {
  return typeof value === "object" && value !== null && readStore(value) !== undefined;
}

export function storeOf(where: string, value: unknown): Store {
  if (!isSparse(value)) throw typeError(where, value, "a sparse matrix");
  return readStore(value) as Store;
}

/** What every sparse matrix, proxy and view can do. Operations return new objects and leave their operands alone. */
export abstract class SparseMatrix<out D extends DType = DType> {
  readonly #store: Store;
  readonly #wrap: Wrap;
  /** A matrix and its proxies, by their flags. They all share this list. */
  #relatives?: SparseMatrix<D>[];

  static {
    readStore = (value) => (#store in value ? value.#store : undefined);
  }

  /** @internal */
  constructor(store: Store, wrap: Wrap) {
    if (!(store instanceof Store)) {
      throw new NonzerosError("ERR_ARGUMENT", `new ${new.target.name}: use a maker instead, such as csr() or coo()`);
    }
    this.#store = store;
    this.#wrap = wrap;
  }

  /** How the entries are kept. */
  get format(): Format {
    return this.#store.format;
  }

  /** `[rows, columns]` */
  get shape(): Shape {
    return this.#store.shape;
  }

  /** The stored entries, zeros and duplicates included. Symmetric storage counts its triangle. */
  get nnz(): number {
    return this.#store.nnz;
  }

  /** The element type. */
  get dtype(): D {
    return this.#store.dtype as D;
  }

  /** The index type. */
  get itype(): IType {
    return this.#store.itype;
  }

  /** What the storage promises. A `"general"` matrix may still happen to be symmetric. */
  get symmetry(): Symmetry {
    return this.#store.symmetry;
  }

  /** The bytes of the arrays that hold the entries; for a proxy or a view, those of its base. */
  get byteLength(): number {
    return this.#store.byteLength;
  }

  /** The transpose: live, and made in O(1). `A.T.T` is `A` itself. */
  get T(): ProxyMatrix<D> {
    return this.#relative(TRANSPOSED);
  }

  /** The conjugate transpose: live, and made in O(1). */
  get H(): ProxyMatrix<D> {
    return this.#relative(TRANSPOSED | CONJUGATED);
  }

  /** The complex conjugate: live, and made in O(1). */
  get conj(): ProxyMatrix<D> {
    return this.#relative(CONJUGATED);
  }

  #relative(change: number): ProxyMatrix<D> {
    this.#relatives ??= [this];
    const relatives = this.#relatives;
    const flags = relatives.indexOf(this) ^ change;
    if (!relatives[flags]) {
      const [base] = relatives;
      const store = new ProxyStore(base.#store, {
        transposed: (flags & TRANSPOSED) > 0,
        conjugated: (flags & CONJUGATED) > 0,
      });
      relatives[flags] = this.#wrap(store, base);
      relatives[flags].#relatives = relatives;
    }
    return relatives[flags] as ProxyMatrix<D>;
  }

  /** The entry in row `i` and column `j`, counted from 0. */
  get(i: number, j: number): ScalarOf<D> {
    const { shape } = this.#store;
    return this.#store.get(
      checkIndex("get", i, shape[0], "row"),
      checkIndex("get", j, shape[1], "column"),
    ) as ScalarOf<D>;
  }

  /** The entries of the whole matrix, by row and then column, with duplicates summed and stored zeros kept. */
  find(): Entries<D> {
    return find(this.#store);
  }

  /** A copy in compressed rows. */
  toCSR(): CSRMatrix<D> {
    return this.#wrap(storeAs("csr", this.#store.operand()));
  }

  /**
   * A copy in another dtype. An imaginary part is dropped, and integers are made as typed arrays make them: cut
   * toward zero and wrapped, with 0 for NaN and infinities.
   */
  astype<E extends DType>(dtype: E, options?: { itype?: IType }): MatrixOf<this["format"], E> {
    return this.#wrap(astype(this.#store, dtype, options));
  }

  /** `alpha·A·x + beta·out`, in `out` if that is given. An entry that is not stored adds nothing, even against a NaN. */
  matvec<Out extends VectorInput>(x: VectorInput, options: MatvecOptions<Out> & { out: Out }): Out;
  matvec<X extends VectorInput>(x: X): VectorOf<PromotedBy<D, X>>;
  matvec<X extends VectorInput, S extends ScalarInput = number>(
    x: X,
    options?: MatvecOptions<VectorInput, S>,
  ): VectorOf<WidenedBy<PromotedBy<D, X>, S>>;
  matvec(x: VectorInput, options?: MatvecOptions): VectorInput {
    return matvec(this.#store, x, options);
  }
}
