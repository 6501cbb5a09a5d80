/* Dense Cholesky on the lower triangle, by dpotrf in full storage or dpptrf in packed storage. */
#include "driver.h"
#include <cblas.h>

/* LAPACK's Fortran interface: the length of a character argument comes last. */
void dpotrf_(const char *uplo, const int *n, double *a, const int *lda, int *info, size_t);
void dpotrs_(const char *uplo, const int *n, const int *nrhs, const double *a, const int *lda, double *b,
             const int *ldb, int *info, size_t);
void dpptrf_(const char *uplo, const int *n, double *a, int *info, size_t);
void dpptrs_(const char *uplo, const int *n, const int *nrhs, const double *a, double *b, const int *ldb, int *info,
             size_t);

static int n, is_packed;
static size_t matrix_bytes;
static double *a, *l, *b, *x;

static void version(void) {
  reply_text("OpenBLAS %s with %s kernels", strtok(openblas_get_config() + strlen("OpenBLAS"), " "),
             openblas_get_corename());
}

static void load(void) {
  n = receive_int();
  a = receive();
  b = receive();
  is_packed = receive_int();
  matrix_bytes = is_packed ? sizeof *a * n * (n + 1) / 2 : sizeof *a * n * n;
  l = allocate(matrix_bytes);
  x = allocate(sizeof *x * n);
  reply_text("{\"threads\": %d}", openblas_get_num_threads());
}

static void rescale(void) {
  scale_by_power_of_two(a, matrix_bytes / sizeof *a, receive_int());
  reply_text("{}");
}

/* The copy is not timed, and leaves the memory touched. */
static void factor(void) {
  int info;
  memcpy(l, a, matrix_bytes);
  double start = now();
  if (is_packed) dpptrf_("L", &n, l, &info, 1);
  else dpotrf_("L", &n, l, &n, &info, 1);
  require(info == 0, "OpenBLAS found the matrix not positive definite");
  reply_time_since(start);
}

static void solve(void) {
  int info, columns = 1;
  memcpy(x, b, sizeof *x * n);
  double start = now();
  if (is_packed) dpptrs_("L", &n, &columns, l, x, &n, &info, 1);
  else dpotrs_("L", &n, &columns, l, &n, x, &n, &info, 1);
  require(info == 0, "the solve failed");
  reply_time_since(start);
}

static void solution(void) { reply(x, sizeof *x * n); }

int main(void) {
  serve((Command[]){{"version", version}, {"load", load}, {"rescale", rescale}, {"factor", factor}, {"solve", solve},
                    {"solution", solution}, {0}});
}
