// MKL's side of the products: its inspector-executor interface, told to expect very many calls.
#include "protocol.h"
#include <memory>
#include <mkl_spblas.h>

// MKL asks this before it takes its tuned paths, which run on AMD's processors too.
extern "C" int mkl_serv_intel_cpu_true() { return 1; }

enum { EXPECTED_CALLS = 100000 };

int main() {
  serve([](const std::string &row, Inputs &in, Outputs &out) -> std::function<void()> {
    const bool isTransposed = row == "matvec-transposed" || row == "matvec-prepared-transposed";
    if (!isTransposed && row != "matvec" && row != "matvec-prepared" && row != "matvec-few-values") return nullptr;

    sparse_matrix_t handle;
    mkl_sparse_d_create_csr(&handle, SPARSE_INDEX_BASE_ZERO, in.rows, in.cols, in.indptr.data(), in.indptr.data() + 1,
                            in.indices.data(), in.data.data());
    const std::shared_ptr<sparse_matrix> A(handle, mkl_sparse_destroy);

    const sparse_operation_t operation = isTransposed ? SPARSE_OPERATION_TRANSPOSE : SPARSE_OPERATION_NON_TRANSPOSE;
    matrix_descr general = {};
    general.type = SPARSE_MATRIX_TYPE_GENERAL;
    mkl_sparse_set_mv_hint(handle, operation, general, EXPECTED_CALLS);
    mkl_sparse_set_memory_hint(handle, SPARSE_MEMORY_AGGRESSIVE);
    mkl_sparse_optimize(handle);

    const double *x = isTransposed ? in.w.data() : in.x.data();
    out.check.resize(isTransposed ? in.cols : in.rows);
    return [=, &out] { mkl_sparse_d_mv(operation, 1, A.get(), general, x, 0, out.check.data()); };
  });
}
