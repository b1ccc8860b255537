// The C of a custom kernel: the scalar prelude, the user's function, and the entry point that the addon calls.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DTYPE_TABLE } from "../dtype/table.js";
import type { Types } from "../matrix/csr.js";
import { PACKAGE_ROOT } from "../package-root.js";
import type { Parameter } from "./parameters.js";
import { renderUserText, type UserText } from "./user-text.js";

export interface Definition {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly body: UserText;
  readonly header: UserText;
  readonly boundsCheck: boolean;
}

/** The first array that the entry point gets: what AT found wrong, and the back end's long double. */
export const FRAME = { line: 0, index: 1, length: 2, longDoubleBits: 3, failure: 4, name: 5, words: 21 } as const;
export const FAILURES = { outOfRange: 1n, otherLongDouble: 2n } as const;

const CHECKED_ACCESS = `static __attribute__((noreturn, noinline)) void nz_out_of_range(
    nz_call *call, const char *name, int line, nz_count index, nz_count length) {
  call->frame[${FRAME.line}] = line;
  call->frame[${FRAME.index}] = index;
  call->frame[${FRAME.length}] = length;
  call->frame[${FRAME.failure}] = ${FAILURES.outOfRange};
  strncpy((char *)(call->frame + ${FRAME.name}), name, ${8 * (FRAME.words - FRAME.name) - 1});
  longjmp(call->exit, 1);
}
static inline nz_count nz_in_range(nz_call *call, const char *name, int line, nz_count index, nz_count length) {
  if (index < 0 || index >= length) nz_out_of_range(call, name, line, index, length);
  return index;
}
/* For A->data, the pasted name is nz_length_A->data. */
#define AT(x, i) (x)[nz_in_range(nz_this, #x, __LINE__, i, nz_length_##x)]`;

function prelude({ dtype, itype }: Types, boundsCheck: boolean): string {
  const headers = ["generated/dispatch/core.h", "runtime/base.h", `generated/scalar/scalar_${dtype}.h`].map((path) =>
    readFileSync(join(PACKAGE_ROOT, "native", path), "utf8").replace(/^#(pragma once|include ".*")\r?\n/gm, ""),
  );
  return `#pragma GCC diagnostic ignored "-Wunused-function"
${headers.join("\n")}
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

typedef ${DTYPE_TABLE[itype].ctype} index_t;
typedef struct { index_t rows, cols; const index_t *indptr, *indices; const value_t *data; } csr_t;
typedef struct { nz_count indptr, indices, data; } nz_csr_lengths;
typedef struct { nz_count *frame; jmp_buf exit; } nz_call;
${boundsCheck ? CHECKED_ACCESS : "#define AT(x, i) (x)[i]"}`;
}

/** Takes the parameter from `nz_arrays` and `nz_sizes`, in the order in which bind.ts puts it there. */
function declare({ name, kind, direction, length }: Parameter, array: () => string, size: () => string): string {
  if (kind === "csr") {
    const [rows, cols, nnz] = [size(), size(), size()];
    return `const csr_t *const ${name} = &(csr_t){(index_t)${rows}, (index_t)${cols}, ${array()}, ${array()}, ${array()}};
  const nz_csr_lengths *const nz_length_${name} = &(nz_csr_lengths){${rows} + 1, ${nnz}, ${nnz}};
  (void)${name}, (void)nz_length_${name};`;
  }
  if (length === undefined) return `${kind}_t ${name} = *(const ${kind}_t *)${array()};\n  (void)${name};`;
  return `${direction === "in" ? "const " : ""}${kind}_t *${name} = ${array()};
  const nz_count nz_length_${name} = ${size()};
  (void)${name}, (void)nz_length_${name};`;
}

export function sourceOf({ name, parameters, body, header, boundsCheck }: Definition, types: Types): string {
  let [arrays, sizes] = [0, 0];
  const declarations = parameters.map((parameter) =>
    declare(
      parameter,
      () => `nz_arrays[${arrays++}]`,
      () => `nz_sizes[${sizes++}]`,
    ),
  );
  const context = { ...types, name };
  return `/* The custom kernel ${name}, for ${types.dtype} values and ${types.itype} indices. */
${prelude(types, boundsCheck)}
${renderUserText(header, context)}
#line 1 "(the arguments of ${name})"
${parameters.map((parameter) => `#undef ${parameter.name}\n`).join("")}
static __attribute__((noinline)) int nz_kernel_${name}(nz_call *nz_this, const nz_count *nz_sizes, void *const *nz_arrays) {
  (void)nz_this, (void)nz_sizes, (void)nz_arrays;
  ${declarations.join("\n  ")}
  {
${renderUserText(body, context)}
  }
  return 0;
}
#line 1 "(the entry point of ${name})"
#ifdef _WIN32
__declspec(dllexport)
#else
__attribute__((visibility("default")))
#endif
int nz_custom_kernel(void *const *nz_arrays) {
  nz_call nz_this;
  nz_this.frame = nz_arrays[0];
  if (REAL_BITS == 128 && LDBL_MANT_DIG != nz_this.frame[${FRAME.longDoubleBits}]) {
    nz_this.frame[${FRAME.failure}] = ${FAILURES.otherLongDouble};
    return 0;
  }
  if (setjmp(nz_this.exit)) return 0;
  return nz_kernel_${name}(&nz_this, nz_this.frame + ${FRAME.words}, nz_arrays + 1);
}
`;
}
