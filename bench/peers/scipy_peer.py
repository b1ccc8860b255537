"""SciPy's side of the benchmark. bench/peer.ts describes the protocol."""

import sys
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import scipy.io
import scipy.sparse as sp
import scipy.sparse.linalg
from scipy.sparse import csgraph


def load(folder):
    def array(name, dtype):
        return np.fromfile(folder / f"{name}.bin", dtype=dtype)

    shape = tuple(int(size) for size in (folder / "shape.txt").read_text().split())
    arrays = (array("data", np.float64), array("indices", np.int32), array("indptr", np.int32))
    A = sp.csr_array(arrays, shape=shape)
    return SimpleNamespace(A=A, x=array("x", np.float64), w=array("w", np.float64), folder=folder, array=array)


# Each row gives what is timed, and what turns its result into the numbers to check.


def product_in(dtype):
    def prepare(given):
        A, x = given.A.astype(dtype), given.x.astype(dtype)
        return lambda: A @ x, np.real

    return prepare


def transposed_product(given):
    T = given.A.T
    return lambda: T @ given.w, np.real


def conjugate_gradients(given):
    return lambda: scipy.sparse.linalg.cg(given.A, given.w, rtol=0, maxiter=50)[0], np.real


def dense_product(given):
    X = given.x[:, None] + np.arange(8)
    return lambda: given.A @ X, np.ravel


def probe(given):
    """A sparse result is checked by its number of entries and its product with a vector."""
    return lambda B: np.append(B @ given.x, B.nnz / given.A.nnz)


def to_columns(given):
    return given.A.tocsc, probe(given)


def from_triplets(given):
    row, col = given.array("row", np.int32), given.array("col", np.int32)
    return sp.coo_array((given.array("values", np.float64), (row, col)), shape=given.A.shape).tocsr, probe(given)


def add_transpose(given):
    T = given.A.T.tocsr()
    return lambda: given.A + T, probe(given)


def square(given):
    def run():
        product = given.A @ given.A
        product.sort_indices()
        return product

    return run, probe(given)


def add_one_by_one(given):
    entries = list(zip(*(given.array(*spec).tolist() for spec in [("row", np.int32), ("col", np.int32), ("values", np.float64)])))

    def run():
        L = sp.lil_array(given.A.shape)
        for i, j, value in entries:
            L[i, j] += value
        return L.tocsr()

    return run, probe(given)


def read_file(given):
    return lambda: scipy.io.mmread(given.folder / "given.mtx", spmatrix=False).tocsr(), probe(given)


def write_file(given):
    path = given.folder / "scipy.mtx"
    return lambda: scipy.io.mmwrite(path, given.A, symmetry="general"), lambda _: probe(given)(scipy.io.mmread(path, spmatrix=False))


def direct_solve(given):
    columns = given.A.tocsc()
    return lambda: scipy.sparse.linalg.spsolve(columns, given.w), np.real


def solve_again(given):
    factor = scipy.sparse.linalg.splu(given.A.tocsc())
    return lambda: factor.solve(given.w), np.real


def solve_many(given):
    factor = scipy.sparse.linalg.splu(given.A.tocsc())
    sides = np.asfortranarray(np.outer(given.w, np.arange(1, 101)))
    return lambda: factor.solve(sides), lambda solutions: solutions.ravel("F")


def smallest_eigenvalues(given):
    columns = given.A.tocsc()
    return lambda: scipy.sparse.linalg.eigsh(columns, k=10, sigma=0, tol=1e-10)[0], np.sort


def single_rows(given):
    rows = [int((k + 0.5) * given.A.shape[0] / 100) for k in range(100)]
    return lambda: [given.A[i : i + 1] for i in rows], lambda found: [row.sum() for row in found]


def stack_columns(given):
    by_columns, n = given.A.tocsc(), given.A.shape[1]
    columns = [by_columns[:, [(n // 40 + k) % n]] for k in range(1000)]
    return lambda: sp.hstack(columns), lambda B: B.T @ given.w


def stack_blocks(given):
    edges = [k * given.A.shape[0] // 1000 for k in range(1001)]
    blocks = [given.A[start:stop] for start, stop in zip(edges, edges[1:])]
    return lambda: sp.vstack(blocks), probe(given)


def mixed_product(given):
    singles = given.A.astype(np.float32)
    return lambda: singles @ given.x, np.real


def add_into(given):
    out = given.x.copy()
    return lambda: np.add(given.x, given.w, out=out), np.real


def on_vectors(function):
    return lambda given: (lambda: function(given.x, given.w), np.atleast_1d)


def lowest_end(k):
    return lambda given: (lambda: scipy.sparse.linalg.eigsh(given.A, k=k, which="SA", tol=1e-10)[0], np.sort)


def singular_values(k):
    """SciPy squares its tolerance for the normal equations."""
    return lambda given: (lambda: scipy.sparse.linalg.svds(given.A, k=k, tol=1e-5)[1], lambda s: np.sort(s)[::-1])


def general_eigenvalues(given):
    return lambda: scipy.sparse.linalg.eigs(given.A, k=6, tol=1e-10, v0=given.x)[0], lambda values: np.sort(abs(values))


def finite_distances(distances):
    return np.where(np.isfinite(distances), distances, -1)


def on_graph(run, check):
    def prepare(given):
        graph = abs(given.A)
        return lambda: run(graph), check

    return prepare


ROWS = {
    "strong-components": on_graph(lambda graph: csgraph.connected_components(graph, connection="strong")[0], np.ravel),
    "dijkstra": on_graph(lambda graph: csgraph.dijkstra(graph, indices=0, return_predecessors=True)[0], finite_distances),
    "spanning-tree": on_graph(csgraph.minimum_spanning_tree, lambda tree: [tree.sum()]),
    "eigsh-smallest-6": lowest_end(6),
    "eigsh-smallest-30": lowest_end(30),
    "svds-50": singular_values(50),
    "svds-100": singular_values(100),
    "eigs": general_eigenvalues,
    "expm": lambda given: (lambda: scipy.sparse.linalg.expm_multiply(given.A, given.w), np.real),
    "symmetric-rows": single_rows,
    "hstack": stack_columns,
    "vstack": stack_blocks,
    "matvec-mixed": mixed_product,
    "vec-dot": on_vectors(np.dot),
    "vec-add": on_vectors(np.add),
    "vec-add-out": add_into,
    "vec-norm": on_vectors(lambda x, _: np.linalg.norm(x)),
    "solve-definite": direct_solve,
    "solve-general": direct_solve,
    "solve-small": direct_solve,
    "solve-awkward": direct_solve,
    "factor-solve": solve_again,
    "factor-solve-unrefined": solve_again,
    "factor-solve-many": solve_many,
    "factor-solve-many-unrefined": solve_many,
    "eigsh": smallest_eigenvalues,
    "read": read_file,
    "write": write_file,
    "matvec": product_in(np.float64),
    "matvec-first": product_in(np.float64),
    "matvec-transposed": transposed_product,
    "matvec-float32": product_in(np.float32),
    "matvec-complex128": product_in(np.complex128),
    "matvec-float128": product_in(np.longdouble),
    "matmul-dense": dense_product,
    "to-csc": to_columns,
    "from-triplets": from_triplets,
    "add": add_transpose,
    "matmul": square,
    "add-at": add_one_by_one,
    "cg": conjugate_gradients,
}


def serve(rows):
    for line in sys.stdin:
        command, argument = line.rstrip("\n").split(" ", 1)
        reply = "ok"
        if command == "load":
            given = load(Path(argument))
        elif command == "fill":
            reply = 0
        elif command == "prepare" and argument not in rows:
            reply = "skip"
        elif command == "prepare":
            run, check = rows[argument](given)
            np.asarray(check(run()), dtype=np.float64).tofile(given.folder / "check.bin")
        else:
            start = time.perf_counter()
            for _ in range(int(argument)):
                run()
            reply = time.perf_counter() - start
        print(reply, flush=True)


if __name__ == "__main__":
    serve(ROWS)
