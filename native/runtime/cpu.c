#include "cpu.h"
#if defined(_WIN32)
#include "processor_groups.h"
#elif defined(__linux__)
#include <sched.h>
#include <unistd.h>
#elif !defined(__wasm__)
#include <unistd.h>
#endif

#ifdef NZ_X86_VARIANTS
#include <cpuid.h>

static bool has_all(unsigned found, unsigned wanted) { return (found & wanted) == wanted; }

/* Intel's Software Developer's Manual, volume 1, on detecting AVX: the system must save the registers too. */
static nz_simd detect_simd(void) {
  const unsigned saves_ymm = 0x06, saves_zmm = 0xe6;
  unsigned eax, ebx, ecx, edx, saved;
  if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !has_all(ecx, bit_OSXSAVE | bit_AVX | bit_FMA)) return NZ_BASELINE;
  __asm__ volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
  if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx)) return NZ_BASELINE;
  if (!has_all(saved, saves_ymm) || !has_all(ebx, bit_AVX2)) return NZ_BASELINE;
  const unsigned avx512 = bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL;
  return has_all(saved, saves_zmm) && has_all(ebx, avx512) ? NZ_AVX512 : NZ_AVX2;
}
#else
static nz_simd detect_simd(void) { return NZ_BASELINE; }
#endif

static int simd_level = NZ_BASELINE;

nz_simd nz_simd_level(void) { return (nz_simd)__atomic_load_n(&simd_level, __ATOMIC_RELAXED); }

void nz_set_simd_ceiling(nz_simd ceiling) {
  __atomic_store_n(&simd_level, (int)nz_min(detect_simd(), ceiling), __ATOMIC_RELAXED);
}

#if defined(__linux__)
int nz_available_cpus(void) {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) ? (int)sysconf(_SC_NPROCESSORS_ONLN) : CPU_COUNT(&allowed);
}
#elif defined(_WIN32)
int nz_available_cpus(void) { return nz_count_processors(); }
#elif defined(__wasm__)
int nz_available_cpus(void) { return 1; }
#else
int nz_available_cpus(void) { return (int)sysconf(_SC_NPROCESSORS_ONLN); }
#endif

#if defined(_WIN32) && defined(__x86_64__)
unsigned nz_enter_full_precision(void) {
  const unsigned extended_precision = 0x300;
  unsigned short word;
  __asm__ volatile("fnstcw %0" : "=m"(word));
  nz_restore_precision(word | extended_precision);
  return word;
}

void nz_restore_precision(unsigned saved) {
  const unsigned short word = (unsigned short)saved;
  __asm__ volatile("fldcw %0" : : "m"(word) : "memory");
}
#else
unsigned nz_enter_full_precision(void) { return 0; }
void nz_restore_precision(unsigned saved) { (void)saved; }
#endif
