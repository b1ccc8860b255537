"""`read FOLDER` reads every file there into read.json. `write FOLDER` writes files, and prints what they hold."""

import json
import sys
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse as sp

DTYPES = {
    "bool": "float64", "int8": "float64", "uint16": "float64", "int32": "int32", "uint32": "uint32",
    "int64": "int64", "uint64": "uint64", "float32": "float32", "float64": "float64", "longdouble": "float128",
    "complex64": "complex64", "complex128": "complex128", "clongdouble": "complex256",
}


def rows_of(A):
    A = A.toarray() if sp.issparse(A) else A.reshape(len(A), -1)
    return [[[float(value.real) + 0.0, float(value.imag) + 0.0] for value in row] for row in A]


def load(path):
    if path.suffix == ".rb":
        return scipy.io.hb_read(path)
    if path.suffix == ".mat":
        variables = scipy.io.loadmat(path)
        return variables["A"] if "A" in variables else variables["b"]
    if path.suffix == ".csv":
        row, col, data = np.loadtxt(path, delimiter=",", unpack=True, encoding="utf-8")
        return sp.coo_array((data, (row.astype(int), col.astype(int))))
    if path.suffix != ".npz":
        return scipy.io.mmread(path)
    arrays = np.load(path)
    return arrays["arr_0"] if "arr_0" in arrays else sp.load_npz(path)


def write_matlab(note, name, A, dtype):
    """A sparse matrix has the class double, whatever its values are stored as. Version 4 has fewer types."""
    wide = "complex128" if dtype.startswith("complex") else "float64"
    sparse_dtype = dtype if dtype.endswith("int64") else wide
    others = {"title": "text", "n": 6, "cells": np.array([1, "two"], dtype=object)}
    for compressed in (True, False):
        for kind, variables in {"sparse": {"K": A}, "struct": {"Problem": {"name": "é", "inner": {"A": A}}}}.items():
            scipy.io.savemat(note(f"{name}-{kind}-{compressed}.mat", A, sparse_dtype), others | variables, do_compression=compressed)
        scipy.io.savemat(note(f"{name}-dense-{compressed}.mat", A, dtype), others | {"X": A.toarray()}, do_compression=compressed)
    scipy.io.savemat(note(f"{name}-sparse-4.mat", A, wide), {"title": "text", "A": A}, format="4")
    if dtype.startswith(("float", "complex")):
        scipy.io.savemat(note(f"{name}-dense-4.mat", A, dtype), {"X": A.toarray()}, format="4")


def write(folder):
    random = np.random.default_rng(1)
    pattern = random.random((6, 6)) < 0.5
    expected = {}

    def note(name, A, dtype):
        expected[name] = {"rows": rows_of(A), "dtype": dtype}
        return folder / name

    for name, dtype in DTYPES.items():
        values = random.random((6, 6)) * 100 + (1j * random.random((6, 6)) if name.startswith("c") else 0)
        A = sp.csr_array((values * pattern).astype(name))
        for kind, B in {"csr": A, "csc": A.tocsc(), "coo": A.tocoo(), "bsr": A.tobsr((2, 3)), "dia": A.todia(), "matrix": sp.coo_matrix(A)}.items():
            for compressed in (True, False):
                sp.save_npz(note(f"{name}-{kind}-{compressed}.npz", A, dtype), B, compressed=compressed)
        np.save(note(f"{name}.npy", A, dtype), np.asfortranarray(A.toarray()))
        if "long" not in name:
            write_matlab(note, name, A, dtype)
        if name in ("int64", "uint64", "float64", "complex128"):
            text_dtype = "complex128" if name == "complex128" else "float64"
            for kind, B in {"general": A, "symmetric": A + A.T, "hermitian": A + A.conj().T, "dense": A.toarray()}.items():
                scipy.io.mmwrite(note(f"{name}-{kind}.mtx", B, text_dtype), B)
    A = sp.csc_array(random.standard_normal((6, 6)) * pattern)
    scipy.io.mmwrite(note("skew.mtx", A - A.T, "float64"), A - A.T)
    scipy.io.hb_write(note("real.hb", A, "float64"), A)
    np.savetxt(note("triplets.txt", A, "float64"), np.column_stack(sp.find(A)), header="row col value")
    print(json.dumps(expected))


command, folder = sys.argv[1], Path(sys.argv[2])
if command == "write":
    write(folder)
else:
    (folder / "read.json").write_text(json.dumps({path.name: rows_of(load(path)) for path in sorted(folder.iterdir())}))
