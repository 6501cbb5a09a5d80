/* Sparse LU by UMFPACK with its defaults, real or complex. */
#include "driver.h"
#include <cblas.h>
#include <suitesparse/umfpack.h>

static int n, is_complex, *starts, *rows;
static double *values;
static void *numeric;

static void version(void) {
  reply_text("UMFPACK %d.%d.%d with %s kernels", UMFPACK_MAIN_VERSION, UMFPACK_SUB_VERSION, UMFPACK_SUBSUB_VERSION,
             openblas_get_corename());
}

/* Takes a general matrix in compressed columns. Complex entries are interleaved. */
static void load(void) {
  n = receive_int();
  is_complex = receive_int();
  starts = receive();
  rows = receive();
  values = receive();
  reply_text("{\"threads\": %d}", openblas_get_num_threads());
}

/* The analysis and the factorization, from nothing. */
static void factor(void) {
  void *symbolic;
  double info[UMFPACK_INFO];
  (is_complex ? umfpack_zi_free_numeric : umfpack_di_free_numeric)(&numeric);
  double start = now();
  int status = is_complex ? umfpack_zi_symbolic(n, n, starts, rows, values, NULL, &symbolic, NULL, info)
                          : umfpack_di_symbolic(n, n, starts, rows, values, &symbolic, NULL, info);
  require(status == UMFPACK_OK, "UMFPACK failed in its analysis");
  status = is_complex ? umfpack_zi_numeric(starts, rows, values, NULL, symbolic, &numeric, NULL, info)
                      : umfpack_di_numeric(starts, rows, values, symbolic, &numeric, NULL, info);
  double milliseconds = now() - start;
  require(status == UMFPACK_OK, "UMFPACK failed, or found the matrix singular");
  (is_complex ? umfpack_zi_free_symbolic : umfpack_di_free_symbolic)(&symbolic);
  reply_text("{\"milliseconds\": %f, \"entries\": %.0f}", milliseconds, info[UMFPACK_LNZ] + info[UMFPACK_UNZ] - n);
}

/* Takes b and gives x. */
static void solve(void) {
  size_t bytes = sizeof(double) * n * (1 + is_complex);
  double *b = receive(), *x = allocate(bytes);
  int status = is_complex ? umfpack_zi_solve(UMFPACK_A, starts, rows, values, NULL, x, NULL, b, NULL, numeric, NULL, NULL)
                          : umfpack_di_solve(UMFPACK_A, starts, rows, values, x, b, numeric, NULL, NULL);
  require(status == UMFPACK_OK, "UMFPACK failed in its solve");
  reply(x, bytes);
  free(b);
  free(x);
}

int main(void) { serve((Command[]){{"version", version}, {"load", load}, {"factor", factor}, {"solve", solve}, {0}}); }
