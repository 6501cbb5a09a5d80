/* Sparse least squares by SuiteSparseQR, with its default ordering and tolerance. It applies Q to b and keeps neither factor. */
#include "driver.h"
#include <SuiteSparseQR_C.h>
#include <cblas.h>

static cholmod_common common;
static cholmod_sparse a;
static cholmod_dense b, *x;

static void version(void) {
  reply_text("SuiteSparseQR %d.%d.%d with %s kernels", SPQR_MAIN_VERSION, SPQR_SUB_VERSION, SPQR_SUBSUB_VERSION,
             openblas_get_corename());
}

static SuiteSparse_long *receive_indices(size_t count) {
  int32_t *narrow = receive();
  SuiteSparse_long *wide = allocate(count * sizeof *wide);
  for (size_t k = 0; k < count; k++) wide[k] = narrow[k];
  free(narrow);
  return wide;
}

static void load(void) {
  int rows = receive_int();
  int cols = receive_int();
  int xtype = receive_int() ? CHOLMOD_COMPLEX : CHOLMOD_REAL;
  SuiteSparse_long *starts = receive_indices(cols + 1);
  a = (cholmod_sparse){.nrow = rows, .ncol = cols, .nzmax = starts[cols], .p = starts, .itype = CHOLMOD_LONG,
                       .xtype = xtype, .dtype = CHOLMOD_DOUBLE, .sorted = 1, .packed = 1};
  a.i = receive_indices(a.nzmax);
  a.x = receive();
  b = (cholmod_dense){.nrow = rows, .ncol = 1, .nzmax = rows, .d = rows, .xtype = xtype, .dtype = CHOLMOD_DOUBLE};
  b.x = receive();
  reply_text("{}");
}

static void solve(void) {
  cholmod_l_free_dense(&x, &common);
  double start = now();
  long rank = SuiteSparseQR_C(SPQR_ORDERING_DEFAULT, SPQR_DEFAULT_TOL, 0, 2, &a, NULL, &b, NULL, &x, NULL, NULL, NULL,
                              NULL, NULL, &common);
  require(rank >= 0, "SuiteSparseQR failed");
  reply_text("{\"milliseconds\": %f, \"rank\": %ld}", now() - start, rank);
}

static void solution(void) { reply(x->x, x->nrow * sizeof(double) * (x->xtype == CHOLMOD_COMPLEX ? 2 : 1)); }

int main(void) {
  cholmod_l_start(&common);
  common.print = 0;
  serve((Command[]){{"version", version}, {"load", load}, {"solve", solve}, {"solution", solution}, {0}});
}
