// Prints the bytes a second at which all cores read memory: the best of several passes over 1 GB, on huge pages.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <omp.h>
#include <sys/mman.h>

int main() {
  const long count = 1 << 27, half = count / 2;
  auto *words = static_cast<uint64_t *>(aligned_alloc(1 << 21, count * 8));
#ifdef MADV_HUGEPAGE
  madvise(words, count * 8, MADV_HUGEPAGE);
#endif
  std::fill(words, words + count, 1);
  double best = 0;
  for (int pass = 0; pass < 9; pass++) {
    const double start = omp_get_wtime();
    uint64_t sum = 0;
#pragma omp parallel for reduction(+ : sum)
    for (long k = 0; k < half; k++) sum += words[k] + words[half + k]; // Two streams, as CSR has.
    best = std::max(best, sum * 8 / (omp_get_wtime() - start));
  }
  std::printf("%g\n", best);
}
