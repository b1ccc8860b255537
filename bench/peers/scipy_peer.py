"""SciPy's side of the benchmark. bench/peer.ts describes the protocol."""

import sys
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg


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


ROWS = {
    "matvec": product_in(np.float64),
    "matvec-first": product_in(np.float64),
    "matvec-transposed": transposed_product,
    "matvec-float32": product_in(np.float32),
    "matvec-complex128": product_in(np.complex128),
    "matvec-float128": product_in(np.longdouble),
    "cg": conjugate_gradients,
}


def main():
    for line in sys.stdin:
        command, argument = line.rstrip("\n").split(" ", 1)
        reply = "ok"
        if command == "load":
            given = load(Path(argument))
        elif command == "prepare" and argument not in ROWS:
            reply = "skip"
        elif command == "prepare":
            run, check = ROWS[argument](given)
            np.asarray(check(run()), dtype=np.float64).tofile(given.folder / "check.bin")
        else:
            start = time.perf_counter()
            for _ in range(int(argument)):
                run()
            reply = time.perf_counter() - start
        print(reply, flush=True)


main()
