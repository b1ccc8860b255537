# Builds the addon from native/. Run it through cmake-js, which supplies CMAKE_JS_INC: `npx nonzeros build`.
# With a WebAssembly toolchain file, it builds the same C into nonzeros.wasm.
cmake_minimum_required(VERSION 3.15)
project(nonzeros C CXX)

if(MSVC)
  message(FATAL_ERROR "MSVC has no C99 complex arithmetic. Build with MinGW-w64 or llvm-mingw, and Ninja.")
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_SOURCE_DIR}" native/generated/*.c)
if(NOT sources)
  message(FATAL_ERROR "native/generated is empty. In a clone, `npm run generate` fills it.")
endif()
file(GLOB runtime CONFIGURE_DEPENDS RELATIVE "${CMAKE_SOURCE_DIR}" native/runtime/*.c)
list(APPEND sources ${runtime})

# Only these files may use the wider instructions, and runtime/cpu.c decides when they run.
set(avx2_sources ${sources})
set(avx512_sources ${sources})
list(FILTER avx2_sources INCLUDE REGEX "_avx2\\.c$")
list(FILTER avx512_sources INCLUDE REGEX "_avx512\\.c$")
set(processor "${CMAKE_SYSTEM_PROCESSOR}")
if(APPLE AND CMAKE_OSX_ARCHITECTURES)
  set(processor "${CMAKE_OSX_ARCHITECTURES}")
endif()
if(processor MATCHES "^(x86_64|AMD64|amd64)$")
  add_compile_definitions(NZ_X86_VARIANTS)
  set(avx2 -mavx2 -mfma -ffp-contract=fast)
  if(MINGW AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
    # GCC spills wide vectors with aligned moves, to a stack that Windows aligns to 16 bytes only (GCC bug 54412).
    list(APPEND avx2 -Wa,-muse-unaligned-vector-move)
  endif()
  set(avx512 ${avx2} -mavx512f -mavx512dq -mavx512bw -mavx512vl ${NONZEROS_AVX512_FLAGS})
  set_source_files_properties(${avx2_sources} PROPERTIES COMPILE_OPTIONS "${avx2}")
  set_source_files_properties(${avx512_sources} PROPERTIES COMPILE_OPTIONS "${avx512}")
else()
  list(REMOVE_ITEM sources ${avx2_sources} ${avx512_sources})
endif()

# The dense product is nearly all multiply-adds, which arm64 can fuse without a variant of its own.
set(dense_sources ${sources})
list(FILTER dense_sources INCLUDE REGEX "dense/.*_baseline\\.c$")
set_source_files_properties(${dense_sources} PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)

# -O2 keeps the build short. A level in CFLAGS is left to stand.
set(level -O2)
if(CMAKE_C_FLAGS MATCHES "(^| )-O")
  set(level "")
endif()
string(REPLACE "-O3" "${level}" CMAKE_C_FLAGS_RELEASE "${CMAKE_C_FLAGS_RELEASE}")
add_compile_options(-Wall -Wextra -fvisibility=hidden -ffunction-sections -fdata-sections
  "$<$<BOOL:$ENV{NONZEROS_WERROR}>:-Werror>"
  "$<$<COMPILE_LANGUAGE:C>:-std=c99;-ffp-contract=off;-fno-math-errno>"
  "$<$<COMPILE_LANGUAGE:CXX>:-std=c++17;-fno-exceptions;-fno-rtti;-fno-threadsafe-statics>")
add_compile_definitions(_GNU_SOURCE _DARWIN_C_SOURCE)
include_directories(native native/generated)

if(processor STREQUAL "wasm32")
  include(native/binding/wasm.cmake)
else()
  include(native/binding/addon.cmake)
endif()
