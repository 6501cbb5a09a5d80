/* Dense Cholesky by dpotrf and dpotrs, on the lower triangle. */
#include "driver.h"
#include <cblas.h>

/* LAPACK's Fortran interface: the length of a character argument comes last. */
void dpotrf_(const char *uplo, const int *n, double *a, const int *lda, int *info, size_t);
void dpotrs_(const char *uplo, const int *n, const int *nrhs, const double *a, const int *lda, double *b,
             const int *ldb, int *info, size_t);

static int n;
static double *a, *l, *b, *x;

static void version(void) {
  reply_text("OpenBLAS %s with %s kernels", strtok(openblas_get_config() + strlen("OpenBLAS"), " "),
             openblas_get_corename());
}

static void load(void) {
  n = receive_int();
  a = receive();
  b = receive();
  l = allocate(sizeof *l * n * n);
  x = allocate(sizeof *x * n);
  reply_text("{\"threads\": %d}", openblas_get_num_threads());
}

/* The copy is not timed, and leaves the memory touched. */
static void factor(void) {
  int info;
  memcpy(l, a, sizeof *l * n * n);
  double start = now();
  dpotrf_("L", &n, l, &n, &info, 1);
  require(info == 0, "dpotrf found the matrix not positive definite");
  reply_time_since(start);
}

static void solve(void) {
  int info, columns = 1;
  memcpy(x, b, sizeof *x * n);
  double start = now();
  dpotrs_("L", &n, &columns, l, &n, x, &n, &info, 1);
  require(info == 0, "dpotrs failed");
  reply_time_since(start);
}

static void solution(void) { reply(x, sizeof *x * n); }

int main(void) {
  serve((Command[]){
      {"version", version}, {"load", load}, {"factor", factor}, {"solve", solve}, {"solution", solution}, {0}});
}
