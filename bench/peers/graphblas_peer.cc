// The side of SuiteSparse:GraphBLAS in the benchmark.
#include "protocol.h"
#include <algorithm>
#include <numeric>
extern "C" {
#include <GraphBLAS.h>
}

static GrB_Matrix A;
static GrB_Vector x, y;

static void multiply() {
  GrB_mxv(y, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, x, nullptr);
  GrB_Vector_wait(y, GrB_MATERIALIZE);
}

static void import(const Inputs &in) {
  GrB_Matrix_free(&A), GrB_Vector_free(&x), GrB_Vector_free(&y);
  const std::vector<GrB_Index> indptr(in.indptr.begin(), in.indptr.end()),
      indices(in.indices.begin(), in.indices.end());
  GrB_Matrix_import_FP64(&A, GrB_FP64, in.rows, in.cols, indptr.data(), indices.data(), in.data.data(), indptr.size(),
                         indices.size(), in.data.size(), GrB_CSR_FORMAT);
  GrB_Matrix_wait(A, GrB_MATERIALIZE);
  std::vector<GrB_Index> all(in.cols);
  std::iota(all.begin(), all.end(), 0);
  GrB_Vector_new(&x, GrB_FP64, in.cols);
  GrB_Vector_build_FP64(x, all.data(), in.x.data(), in.cols, GrB_PLUS_FP64);
  GrB_Vector_new(&y, GrB_FP64, in.rows);
}

int main() {
  GrB_init(GrB_NONBLOCKING);
  serve([](const std::string &row, Inputs &in, Outputs &out) -> std::function<void()> {
    if (row != "matvec") return nullptr;
    import(in);
    multiply();
    out.check.resize(in.rows); // An empty row has no entry in y, and stays zero.
    for (int i = 0; i < in.rows; i++) GrB_Vector_extractElement_FP64(&out.check[i], y, i);
    return multiply;
  });
}
