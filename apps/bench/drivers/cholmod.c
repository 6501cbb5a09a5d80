/* Sparse Cholesky by CHOLMOD, simplicial or supernodal as it chooses. With the argument "amd" it tries no other ordering. */
#include "driver.h"
#include <cblas.h>
#include <cholmod.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/*
 * CHOLMOD's OpenMP loops are short, and their threads compete with those of the BLAS, which costs it up to 4×. Linked
 * with -rdynamic, this replaces the runtime's entry point and runs each loop on the calling thread.
 */
void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags) { body(data); }

/* A right-hand side, with the result and the work space that its solves reuse. */
typedef struct {
  cholmod_dense b, *x, *work_y, *work_e;
} Solve;

static cholmod_common common;
static cholmod_sparse lower, *upper, *from_file;
static cholmod_factor *l;
static Solve one, many;

static size_t width_of(int xtype) { return xtype == CHOLMOD_COMPLEX ? 2 : 1; }

static size_t entries_of(const cholmod_sparse *a) { return ((int *)a->p)[a->ncol]; }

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
  lower.nzmax = entries_of(&lower);
  one.b = (cholmod_dense){.nrow = n, .ncol = 1, .nzmax = n, .d = n, .xtype = xtype, .dtype = CHOLMOD_DOUBLE};
  one.b.x = receive();
  upper = cholmod_transpose(&lower, 2, &common);
  require(upper != NULL, "CHOLMOD refused the matrix");
  reply_text("{\"threads\": %d}", openblas_get_num_threads());
}

static void rescale(void) {
  int exponent = receive_int();
  size_t count = entries_of(upper) * width_of(upper->xtype);
  scale_by_power_of_two(upper->x, count, exponent);
  if (lower.x) scale_by_power_of_two(lower.x, count, exponent);
  reply_text("{}");
}

static double timed_analysis(void) {
  double start = now();
  l = cholmod_analyze(upper, &common);
  double milliseconds = now() - start;
  require(l != NULL, "cholmod_analyze failed");
  if (l->is_super) { /* A second copy of the matrix must not count towards CHOLMOD's memory. */
    free(lower.p), free(lower.i), free(lower.x);
    lower.p = lower.i = lower.x = NULL;
  }
  return milliseconds;
}

/* Each method gets the triangle that it can permute with one transpose instead of two. */
static double timed_factor(void) {
  double start = now();
  cholmod_factorize(l->is_super ? upper : &lower, l, &common);
  require(common.status != CHOLMOD_NOT_POSDEF, "CHOLMOD found the matrix not positive definite");
  require(common.status >= CHOLMOD_OK, "cholmod_factorize failed");
  return now() - start;
}

static double timed_solve(Solve *s) {
  double start = now();
  require(cholmod_solve2(CHOLMOD_A, l, &s->b, NULL, &s->x, NULL, &s->work_y, &s->work_e, &common), "the solve failed");
  return now() - start;
}

/* Gives all but the problem back to the system, so that what follows must touch fresh pages. */
static void forget(void) {
  cholmod_free_factor(&l, &common);
  cholmod_free_dense(&one.x, &common);
  cholmod_free_dense(&one.work_y, &common);
  cholmod_free_dense(&one.work_e, &common);
  cholmod_free_work(&common);
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

static void first_solve(void) {
  if (l) forget();
  double analysis = timed_analysis();
  double factorization = timed_factor();
  double solution = timed_solve(&one);
  reply_text("{\"analyze\": %f, \"firstFactor\": %f, \"firstSolve\": %f, \"nnzL\": %.0f, \"method\": \"%s\", "
             "\"ordering\": \"%s\"}",
             analysis, factorization, solution, common.lnz, l->is_super ? "supernodal" : "simplicial",
             l->ordering == CHOLMOD_AMD ? "AMD" : l->ordering == CHOLMOD_METIS ? "METIS" : "other");
}

static void factor(void) { reply_text("{\"milliseconds\": %f}", timed_factor()); }

static void solve(void) { reply_text("{\"milliseconds\": %f}", timed_solve(&one)); }

static void solution(void) { reply(one.x->x, sizeof(double) * one.x->nrow * width_of(one.x->xtype)); }

/* The right-hand sides, and the weighted sum that checks them, are those of src/problems/many.ts. */
static void solve_many(void) {
  size_t columns = receive_int(), length = one.b.nrow * width_of(one.b.xtype);
  if (many.b.ncol != columns) {
    double *b = one.b.x, *all = allocate(sizeof *all * length * columns);
    for (size_t j = 0; j < columns; j++)
      for (size_t i = 0; i < length; i++) all[i + j * length] = b[(i * (j + 1) + j) % length];
    free(many.b.x);
    many.b = one.b;
    many.b.ncol = columns;
    many.b.nzmax = one.b.nrow * columns;
    many.b.x = all;
  }
  reply_text("{\"milliseconds\": %f}", timed_solve(&many));
}

static void weighted_solutions(void) {
  size_t length = many.x->nrow * width_of(many.x->xtype);
  double *x = many.x->x, *sum = allocate(sizeof *sum * length);
  for (size_t j = 0; j < many.x->ncol; j++)
    for (size_t i = 0; i < length; i++) sum[i] += (j + 1) * x[i + j * length];
  reply(sum, sizeof *sum * length);
  free(sum);
}

static void read_file(void) {
  char *path = receive();
  cholmod_free_sparse(&from_file, &common);
  double start = now();
  FILE *file = fopen(path, "r");
  require(file != NULL, "the file does not open");
  from_file = cholmod_read_sparse(file, &common);
  fclose(file);
  require(from_file != NULL, "CHOLMOD refused the file");
  reply_time_since(start);
  free(path);
}

/* Array 0, 1 or 2 of the matrix that was read: its column pointers, row indices or values. */
static void read_array(void) {
  cholmod_sparse *a = from_file;
  int which = receive_int();
  if (which == 0) reply(a->p, sizeof(int) * (a->ncol + 1));
  else if (which == 1) reply(a->i, sizeof(int) * entries_of(a));
  else reply(a->x, sizeof(double) * entries_of(a) * width_of(a->xtype));
}

int main(int count, char **arguments) {
  cholmod_start(&common);
  common.print = 0;        /* Standard output carries the replies. */
  common.prefer_upper = 0; /* The reader keeps the file's triangle, and saves a transpose. */
  if (count > 1 && strcmp(arguments[1], "amd") == 0) {
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_AMD;
  }
  serve((Command[]){{"version", version}, {"load", load}, {"rescale", rescale}, {"firstSolve", first_solve},
                    {"factor", factor}, {"solve", solve}, {"solution", solution}, {"solveMany", solve_many},
                    {"weightedSolutions", weighted_solutions}, {"read", read_file}, {"readArray", read_array}, {0}});
}
