// KLU's side of the benchmark. It takes columns, so it is given a copy of the matrix in that form, off the clock.
#include "protocol.h"
#include <klu.h>
#include <memory>

struct Klu {
  std::vector<int> starts, rows;
  std::vector<double> values;
  klu_common common;
  klu_symbolic *symbolic = nullptr;
  klu_numeric *numeric = nullptr;

  explicit Klu(const Inputs &in) : starts(in.cols + 1), rows(in.data.size()), values(in.data.size()) {
    klu_defaults(&common);
    for (int j : in.indices) starts[j + 1]++;
    for (int j = 0; j < in.cols; j++) starts[j + 1] += starts[j];

    std::vector<int> next(starts);
    for (int i = 0; i < in.rows; i++) {
      for (int k = in.indptr[i]; k < in.indptr[i + 1]; k++) {
        const int at = next[in.indices[k]]++;
        rows[at] = i;
        values[at] = in.data[k];
      }
    }
  }

  ~Klu() { release(); }

  void factor() {
    symbolic = klu_analyze(int(starts.size()) - 1, starts.data(), rows.data(), &common);
    numeric = klu_factor(starts.data(), rows.data(), values.data(), symbolic, &common);
  }

  void refactor() { klu_refactor(starts.data(), rows.data(), values.data(), symbolic, numeric, &common); }

  void solve(const Inputs &in, Outputs &out) {
    out.check = in.w;
    klu_solve(symbolic, numeric, in.rows, 1, out.check.data(), &common);
  }

  void release() {
    klu_free_numeric(&numeric, &common);
    klu_free_symbolic(&symbolic, &common);
  }
};

int main() {
  serve([](const std::string &row, Inputs &in, Outputs &out) -> std::function<void()> {
    if (row != "update" && row != "solve-circuit" && row != "solve-blocks") return nullptr;
    const auto klu = std::make_shared<Klu>(in);

    if (row == "update") {
      klu->factor();
      return [&, klu] {
        klu->refactor();
        klu->solve(in, out);
      };
    }

    return [&, klu] {
      klu->factor();
      klu->solve(in, out);
      klu->release();
    };
  });
}
