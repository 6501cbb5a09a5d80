/* Sparse Cholesky by CHOLMOD under AMD, simplicial or supernodal as it chooses. */
#include "driver.h"
#include <cblas.h>
#include <cholmod.h>

/*
 * CHOLMOD's OpenMP loops are short, and their threads compete with those of the BLAS, which costs it up to 4×. Linked
 * with -rdynamic, this replaces the runtime's entry point and runs each loop on the calling thread.
 */
void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags) { body(data); }

static cholmod_common common;
static cholmod_sparse lower, *upper;
static cholmod_factor *l;
static cholmod_dense b, *x, *work_y, *work_e;

static void version(void) {
  int parts[3];
  cholmod_version(parts);
  reply_text("CHOLMOD %d.%d.%d with %s kernels", parts[0], parts[1], parts[2], openblas_get_corename());
}

static void load(void) {
  int n = receive_int();
  int xtype = receive_int() ? CHOLMOD_COMPLEX : CHOLMOD_REAL;
  lower = (cholmod_sparse){.nrow = n, .ncol = n, .stype = -1, .itype = CHOLMOD_INT, .xtype = xtype,
                           .dtype = CHOLMOD_DOUBLE, .sorted = 1, .packed = 1};
  lower.p = receive();
  lower.i = receive();
  lower.x = receive();
  lower.nzmax = ((int *)lower.p)[n];
  b = (cholmod_dense){.nrow = n, .ncol = 1, .nzmax = n, .d = n, .xtype = xtype, .dtype = CHOLMOD_DOUBLE};
  b.x = receive();
  upper = cholmod_transpose(&lower, 2, &common);
  require(upper != NULL, "CHOLMOD refused the matrix");
  reply_text("{\"threads\": %d}", openblas_get_num_threads());
}

static void analyze(void) {
  double start = now();
  l = cholmod_analyze(upper, &common);
  double milliseconds = now() - start;
  require(l != NULL, "cholmod_analyze failed");
  reply_text("{\"milliseconds\": %f, \"nnzL\": %.0f, \"method\": \"%s\"}", milliseconds, common.lnz,
             l->is_super ? "supernodal" : "simplicial");
}

/* Each method gets the triangle that it can permute with one transpose instead of two. */
static void factor(void) {
  double start = now();
  cholmod_factorize(l->is_super ? upper : &lower, l, &common);
  require(common.status != CHOLMOD_NOT_POSDEF, "CHOLMOD found the matrix not positive definite");
  require(common.status >= CHOLMOD_OK, "cholmod_factorize failed");
  reply_time_since(start);
}

static void solve(void) {
  double start = now();
  require(cholmod_solve2(CHOLMOD_A, l, &b, NULL, &x, NULL, &work_y, &work_e, &common), "cholmod_solve2 failed");
  reply_time_since(start);
}

static void solution(void) { reply(x->x, sizeof(double) * x->nrow * (x->xtype == CHOLMOD_COMPLEX ? 2 : 1)); }

int main(void) {
  cholmod_start(&common);
  common.print = 0; /* Standard output carries the replies. */
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_AMD;
  serve((Command[]){{"version", version}, {"load", load}, {"analyze", analyze}, {"factor", factor},
                    {"solve", solve}, {"solution", solution}, {0}});
}
