// MKL PARDISO's side of the benchmark. It orders in parallel, factors and solves, as a symmetric matrix if it is one.
#include "protocol.h"
#include <algorithm>
#include <memory>
#include <mkl_pardiso.h>

// MKL asks this before it takes its tuned paths, which run on AMD's processors too.
extern "C" int mkl_serv_intel_cpu_true() { return 1; }

enum MatrixType { DEFINITE = 2, INDEFINITE = -2, GENERAL = 11 };

// Places in PARDISO's array of settings.
enum Setting { ORDERING = 1, SCALING = 10, MATCHING = 12, COUNTS_FROM_ZERO = 34 };
enum { PARALLEL_DISSECTION = 3, ALL_PHASES = 13, RELEASE = -1 };

static bool isSymmetric(const Inputs &in) {
  for (int i = 0; i < in.rows; i++) {
    for (int k = in.indptr[i]; k < in.indptr[i + 1]; k++) {
      const int j = in.indices[k];
      const auto end = in.indices.begin() + in.indptr[j + 1];
      const auto mirror = std::lower_bound(in.indices.begin() + in.indptr[j], end, i);
      if (mirror == end || *mirror != i || in.data[mirror - in.indices.begin()] != in.data[k]) return false;
    }
  }
  return true;
}

// With every diagonal entry stored, as PARDISO asks.
static Inputs upperTriangle(const Inputs &in) {
  Inputs upper = {in.rows, in.cols, {0}, {}, {}, in.x, in.w};
  for (int i = 0; i < in.rows; i++) {
    upper.indices.push_back(i);
    upper.data.push_back(0);
    for (int k = in.indptr[i]; k < in.indptr[i + 1]; k++) {
      if (in.indices[k] == i) upper.data.back() = in.data[k];
      if (in.indices[k] <= i) continue;
      upper.indices.push_back(in.indices[k]);
      upper.data.push_back(in.data[k]);
    }
    upper.indptr.push_back(int(upper.indices.size()));
  }
  return upper;
}

static void solveByPardiso(Inputs &in, MKL_INT type, Outputs &out) {
  void *handle[64] = {};
  MKL_INT settings[64] = {};
  pardisoinit(handle, &type, settings);
  settings[ORDERING] = PARALLEL_DISSECTION;
  settings[COUNTS_FROM_ZERO] = 1;
  settings[SCALING] = type != DEFINITE;
  settings[MATCHING] = type != DEFINITE;

  const MKL_INT one = 1, quiet = 0;
  MKL_INT error = 0;
  out.check.resize(in.rows);
  for (const MKL_INT phase : {ALL_PHASES, RELEASE}) {
    pardiso(handle, &one, &one, &type, &phase, &in.rows, in.data.data(), in.indptr.data(), in.indices.data(), nullptr,
            &one, settings, &quiet, in.w.data(), out.check.data(), &error);
  }
}

int main() {
  serve([](const std::string &row, Inputs &in, Outputs &out) -> std::function<void()> {
    if (row != "solve-definite" && row != "solve-general") return nullptr;

    const MatrixType type = row == "solve-definite" ? DEFINITE : isSymmetric(in) ? INDEFINITE : GENERAL;
    const auto given = std::make_shared<Inputs>(type == GENERAL ? in : upperTriangle(in));
    return [&out, given, type] { solveByPardiso(*given, type, out); };
  });
}
