// CHOLMOD's or UMFPACK's side of the benchmark, as the argument says. Each orders, factors and solves.
#include "protocol.h"
#include <cholmod.h>
#include <umfpack.h>

static void solveByCholmod(Inputs &in, Outputs &out) {
  const size_t n = in.rows;
  cholmod_common common;
  cholmod_start(&common);
  cholmod_sparse A = {n,       n, in.data.size(), in.indptr.data(), in.indices.data(), nullptr, in.data.data(),
                      nullptr, 1, CHOLMOD_INT,    CHOLMOD_REAL,     CHOLMOD_DOUBLE,    true,    true};
  cholmod_dense b = {n, 1, n, n, in.w.data(), nullptr, CHOLMOD_REAL, CHOLMOD_DOUBLE};
  cholmod_factor *L = cholmod_analyze(&A, &common);
  cholmod_factorize(&A, L, &common);
  cholmod_dense *x = cholmod_solve(CHOLMOD_A, L, &b, &common);
  out.check.assign(static_cast<double *>(x->x), static_cast<double *>(x->x) + n);
  out.fill = common.lnz;
  cholmod_free_dense(&x, &common);
  cholmod_free_factor(&L, &common);
  cholmod_finish(&common);
}

// It takes columns, so it is given the transpose and asked to solve with the transpose of that.
static void solveByUmfpack(Inputs &in, Outputs &out) {
  double control[UMFPACK_CONTROL], info[UMFPACK_INFO];
  void *symbolic, *numeric;
  const int *indptr = in.indptr.data(), *indices = in.indices.data();
  umfpack_di_defaults(control);
  control[UMFPACK_ORDERING] = UMFPACK_ORDERING_CHOLMOD;
  out.check.resize(in.rows);
  umfpack_di_symbolic(in.rows, in.rows, indptr, indices, in.data.data(), &symbolic, control, info);
  umfpack_di_numeric(indptr, indices, in.data.data(), symbolic, &numeric, control, info);
  out.fill = info[UMFPACK_LNZ] + info[UMFPACK_UNZ] - in.rows;
  umfpack_di_solve(UMFPACK_At, indptr, indices, in.data.data(), out.check.data(), in.w.data(), numeric, control, info);
  umfpack_di_free_symbolic(&symbolic);
  umfpack_di_free_numeric(&numeric);
}

int main(int, char **arguments) {
  const bool isCholmod = std::string(arguments[1]) == "CHOLMOD";
  serve([=](const std::string &row, Inputs &in, Outputs &out) -> std::function<void()> {
    if (row != (isCholmod ? "solve-definite" : "solve-general")) return nullptr;
    return [&, isCholmod] { (isCholmod ? solveByCholmod : solveByUmfpack)(in, out); };
  });
}
