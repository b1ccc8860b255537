// Eigen's side of the benchmark.
#include "protocol.h"
#include <Eigen/Sparse>

using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;

int main() {
  serve([](const std::string &row, Inputs &in, Outputs &out) -> std::function<void()> {
    if (row != "matvec") return nullptr;
    const Matrix A =
        Eigen::Map<Matrix>(in.rows, in.cols, in.data.size(), in.indptr.data(), in.indices.data(), in.data.data());
    out.check.resize(in.rows);
    return [A, &in, &out] {
      Eigen::VectorXd::Map(out.check.data(), in.rows).noalias() = A * Eigen::VectorXd::Map(in.x.data(), in.cols);
    };
  });
}
