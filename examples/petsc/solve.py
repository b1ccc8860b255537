"""mpiexec -n N python3 solve.py MATRIX RHS SOLUTION. PETSc gives each process its share of the rows."""

import sys
from glob import glob

# Debian finds its petsc4py only with PETSC_DIR set, or with libpetsc-real-dev installed.
sys.path += glob("/usr/lib/petscdir/*/*-real/lib/python3/dist-packages")

from petsc4py import PETSc

matrix_file, rhs_file, solution_file = sys.argv[1:4]
A = PETSc.Mat().load(PETSc.Viewer().createBinary(matrix_file, "r"))
b = PETSc.Vec().load(PETSc.Viewer().createBinary(rhs_file, "r"))
x = b.duplicate()

solver = PETSc.KSP().create()
solver.setOperators(A)
solver.setTolerances(rtol=1e-11)
solver.solve(b, x)

viewer = PETSc.Viewer().createBinary(solution_file, "w")
x.view(viewer)
viewer.destroy()
PETSc.Sys.Print(f"PETSc took {solver.getIterationNumber()} iterations on {PETSc.COMM_WORLD.size} processes.")
