/*
 * A BLAS unlike the installed one, to which it passes the work: it has no LAPACK, its names end in _64_, and its gemm
 * insists on 64-bit integers and on the lengths of its strings. EMPTY, PARTIAL and WRONG each spoil it in one way.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdint.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#ifndef EMPTY
typedef int64_t *word;
#define WORDS word a, word b, word c, word d, word e, word f, word g, word h, word i, word j, word k, word l, word m, word n, word o

static void *openblas;
static _Atomic int calls_from_workers;

__attribute__((constructor)) static void load(void) { openblas = dlopen("libopenblas.so.0", RTLD_NOW); }

int worker_calls(void) { return calls_from_workers; }

static void forward(const char *name, WORDS) {
  if (syscall(SYS_gettid) != getpid()) calls_from_workers++;
  if (strstr(name, "gemm") && ((*c | *d | *e | *h | *j | *m) >> 31 || n != (word)1 || o != (word)1)) return;
#ifdef WRONG
  if (strstr(name, "trsm")) return;
#endif
  ((void (*)(WORDS))dlsym(openblas, name))(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o);
}

#define ROUTINE(name) void name##_64_(WORDS) { forward(#name "_", a, b, c, d, e, f, g, h, i, j, k, l, m, n, o); }
#define FOUR(name) ROUTINE(s##name) ROUTINE(d##name) ROUTINE(c##name) ROUTINE(z##name)

FOUR(gemm)
#ifndef PARTIAL
FOUR(syrk) FOUR(trsm) FOUR(gemv) FOUR(trsv) ROUTINE(cherk) ROUTINE(zherk)
#endif
#endif
