/* Detects the instruction sets and the processor count, and sets the x87 precision, on each system. */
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

/* The bits of XCR0 that say that the system saves the 256-bit registers, and the 512-bit ones with their masks. */
enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xe6 };

/* The leaves of CPUID that list the features. */
enum { BASIC_FEATURES = 1, EXTENDED_FEATURES = 7 };

/* Intel's Software Developer's Manual, volume 1, on detecting AVX: the system must save the registers too. */
static nz_simd detect_simd(void) {
  unsigned eax, ebx, ecx, edx;

  /* AVX and FMA. Without OSXSAVE, XCR0 cannot be read. */
  if (!__get_cpuid(BASIC_FEATURES, &eax, &ebx, &ecx, &edx)) return NZ_BASELINE;
  if (!has_all(ecx, bit_OSXSAVE | bit_AVX | bit_FMA)) return NZ_BASELINE;

  unsigned xcr0;
  __asm__ volatile("xgetbv" : "=a"(xcr0), "=d"(edx) : "c"(0));

  /* AVX2, and then the parts of AVX-512 that the kernels are compiled for. */
  if (!__get_cpuid_count(EXTENDED_FEATURES, 0, &eax, &ebx, &ecx, &edx)) return NZ_BASELINE;
  if (!has_all(xcr0, SAVES_YMM) || !has_all(ebx, bit_AVX2)) return NZ_BASELINE;

  const unsigned avx512 = bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL;
  return has_all(xcr0, SAVES_ZMM) && has_all(ebx, avx512) ? NZ_AVX512 : NZ_AVX2;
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
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return (int)sysconf(_SC_NPROCESSORS_ONLN);
  return CPU_COUNT(&allowed);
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
  const unsigned extended_precision = 0x300; /* The precision field of the x87 control word. */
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
