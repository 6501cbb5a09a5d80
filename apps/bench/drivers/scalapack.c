/*
 * Distributed Cholesky by pdpotrf and pdpotrs, or by pdpbtrf and pdpbtrs, under mpirun. Rank 0 takes the commands and
 * passes them on. The matrix and b are those of src/problems/distributed.ts.
 */
#include "driver.h"
#include <cblas.h>
#include <math.h>
#include <mpi.h>
#ifdef __SSE2__
#include <pmmintrin.h>
#endif

void Cblacs_get(int context, int what, int *value);
void Cblacs_gridinit(int *context, const char *order, int rows, int cols);
void Cblacs_gridinfo(int context, int *rows, int *cols, int *row, int *col);
void Cblacs_gridexit(int context);

/* The Fortran interface: the length of a character argument comes last. */
int numroc_(const int *n, const int *nb, const int *process, const int *first, const int *processes);
void pdpotrf_(const char *uplo, const int *n, double *a, const int *ia, const int *ja, const int *desca, int *info,
              size_t);
void pdpotrs_(const char *uplo, const int *n, const int *nrhs, const double *a, const int *ia, const int *ja,
              const int *desca, double *b, const int *ib, const int *jb, const int *descb, int *info, size_t);
void pdpbtrf_(const char *uplo, const int *n, const int *bw, double *a, const int *ja, const int *desca, double *af,
              const int *laf, double *work, const int *lwork, int *info, size_t);
void pdpbtrs_(const char *uplo, const int *n, const int *bw, const int *nrhs, const double *a, const int *ja,
              const int *desca, double *b, const int *ib, const int *descb, const double *af, const int *laf,
              double *work, const int *lwork, int *info, size_t);

/* The first entry of a descriptor. */
enum { BLOCK_CYCLIC = 1, BY_COLUMNS = 501, BY_ROWS = 502 };
enum { LOAD, RUN, GATHER };
static const int ZERO = 0, ONE = 1;

/* The argument of `load`. A band takes neither a block size nor a grid: each rank has one block of columns. */
static struct {
  int n, is_band, bandwidth, is_upper, block, grid_rows;
} problem;

static int rank, ranks, context = -1, grid_cols, row, col;
/* This rank's part of A is `ld` by `cols`, and it has `b_rows` of b. */
static int ld, cols, b_rows, fill_length, work_length;
static double *a, *b, *x, *fill_in, *work, factor_time, solve_time;

static double entry(int64_t i, int64_t j) {
  return i == j ? problem.bandwidth + 1 : ((i + 1) * (j + 1) % 1021 - 510) / 1024.0;
}

static int global_index(int local, int process, int processes) {
  return (local / problem.block * processes + process) * problem.block + local % problem.block;
}

static int row_of_b(int local) {
  return problem.is_band ? global_index(local, col, grid_cols) : global_index(local, row, problem.grid_rows);
}

static double *renewed(double *old, size_t count) {
  free(old);
  return allocate(sizeof *old * count);
}

static void lay_out(void) {
  MPI_Bcast(&problem, sizeof problem, MPI_BYTE, 0, MPI_COMM_WORLD);
  int n = problem.n, bandwidth = problem.is_band ? problem.bandwidth : 0;
  if (problem.is_band) problem.block = (n + ranks - 1) / ranks, problem.grid_rows = 1;
  if (context >= 0) Cblacs_gridexit(context);
  Cblacs_get(-1, 0, &context);
  Cblacs_gridinit(&context, "Row", problem.grid_rows, ranks / problem.grid_rows);
  Cblacs_gridinfo(context, &problem.grid_rows, &grid_cols, &row, &col);
  int rows = numroc_(&n, &problem.block, &row, &ZERO, &problem.grid_rows);
  cols = numroc_(&n, &problem.block, &col, &ZERO, &grid_cols);
  ld = problem.is_band ? bandwidth + 1 : rows > 0 ? rows : 1;
  b_rows = problem.is_band ? cols : col == 0 ? rows : 0;
  /* On the last rank, pdpbtrf 2.2.1 writes up to one more square block than the documented (NB + 2 BW) BW. */
  fill_length = (problem.block + 3 * bandwidth) * bandwidth;
  work_length = bandwidth * bandwidth + 1;
  a = renewed(a, (size_t)ld * (problem.is_band ? problem.block : cols));
  b = renewed(b, n);
  x = renewed(x, n);
  fill_in = renewed(fill_in, fill_length);
  work = renewed(work, work_length);
}

/* Only the triangle that is named. The other is NaN, so that reading it would show. */
static void fill(void) {
  for (int local = 0; local < cols; local++) {
    int j = global_index(local, col, grid_cols), top = problem.is_upper ? j - problem.bandwidth : j;
    for (int k = 0; k < ld; k++) {
      int i = problem.is_band ? top + k : global_index(k, row, problem.grid_rows);
      int is_named = problem.is_upper ? i <= j : i >= j;
      a[k + (size_t)local * ld] = i < 0 || i >= problem.n ? 0 : is_named ? entry(i, j) : NAN;
    }
  }
  for (int k = 0; k < b_rows; k++) b[k] = cos(row_of_b(k) + 1);
}

static double time_at_barrier(void) {
  MPI_Barrier(MPI_COMM_WORLD);
  return now();
}

/* The fill is not timed, and leaves the memory touched. */
static void factor_and_solve(void) {
  const char *uplo = problem.is_upper ? "U" : "L";
  int n = problem.n, block = problem.block, bandwidth = problem.bandwidth, info;
  int dense_a[] = {BLOCK_CYCLIC, context, n, n, block, block, 0, 0, ld};
  int dense_b[] = {BLOCK_CYCLIC, context, n, 1, block, block, 0, 0, ld};
  int band_a[] = {BY_COLUMNS, context, n, block, 0, ld, 0}, band_b[] = {BY_ROWS, context, n, block, 0, block, 0};
  fill();
  double start = time_at_barrier();
  if (problem.is_band) {
    pdpbtrf_(uplo, &n, &bandwidth, a, &ONE, band_a, fill_in, &fill_length, work, &work_length, &info, 1);
  } else pdpotrf_(uplo, &n, a, &ONE, &ONE, dense_a, &info, 1);
  require(info == 0, "ScaLAPACK's factorization failed");
  double factored = time_at_barrier();
  if (problem.is_band) {
    pdpbtrs_(uplo, &n, &bandwidth, &ONE, a, &ONE, band_a, b, &ONE, band_b, fill_in, &fill_length, work, &work_length,
             &info, 1);
  } else pdpotrs_(uplo, &n, &ONE, a, &ONE, &ONE, dense_a, b, &ONE, &ONE, dense_b, &info, 1);
  require(info == 0, "ScaLAPACK's solve failed");
  factor_time = factored - start;
  solve_time = time_at_barrier() - factored;
}

static void gather(void) {
  memset(x, 0, sizeof *x * problem.n);
  for (int k = 0; k < b_rows; k++) x[row_of_b(k)] = b[k];
  MPI_Allreduce(MPI_IN_PLACE, x, problem.n, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
}

/* Every rank takes the step that rank 0 names. They sleep until then, since MPI would spin while another side is timed. */
static void together(int step) {
  MPI_Request request;
  int has_come;
  MPI_Ibcast(&step, 1, MPI_INT, 0, MPI_COMM_WORLD, &request);
  while (MPI_Test(&request, &has_come, MPI_STATUS_IGNORE), !has_come) nanosleep(&PAUSE, NULL);
  (void (*[])(void)){[LOAD] = lay_out, [RUN] = factor_and_solve, [GATHER] = gather}[step]();
}

static void version(void) {
  reply_text("ScaLAPACK on Open MPI %d.%d.%d and OpenBLAS with %s kernels", OMPI_MAJOR_VERSION, OMPI_MINOR_VERSION,
             OMPI_RELEASE_VERSION, openblas_get_corename());
}

static void load(void) {
  void *frame = receive();
  memcpy(&problem, frame, sizeof problem);
  free(frame);
  together(LOAD);
  reply_text("{}");
}

static void run(void) {
  together(RUN);
  reply_text("{\"factor\": %f, \"solve\": %f}", factor_time, solve_time);
}

static void solution(void) {
  together(GATHER);
  reply(x, sizeof *x * problem.n);
}

int main(void) {
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
#ifdef __SSE2__
  /* The fill-in of pdpbtrf dies away through the subnormal numbers, which would slow it. */
  _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
  _MM_SET_DENORMALS_ZERO_MODE(_MM_DENORMALS_ZERO_ON);
#endif
  while (rank > 0) together(0);
  serve((Command[]){{"version", version}, {"load", load}, {"run", run}, {"solution", solution}, {0}});
}
