/* Sparse LDLᵀ by sequential MUMPS, in its general symmetric mode and with its defaults. */
#include "driver.h"
#include <cblas.h>
#include <dmumps_c.h>

/* The manual counts from 1. */
#define ICNTL(k) mumps.icntl[(k) - 1]
#define INFOG(k) mumps.infog[(k) - 1]

enum { START = -1, ANALYZE = 1, FACTOR = 2, SOLVE = 3 };
enum { GENERAL_SYMMETRIC = 2, HOST_WORKS = 1, WHOLE_WORLD = -987654 };
enum { TOO_FEW_INTEGERS = -8, TOO_FEW_REALS = -9 };
enum { SCALED_IN_ANALYSIS = -2, NOT_SCALED = 0 };

/* Work space beyond the estimate, in percent. A request for more than this is taken as a failure. */
static const int MOST_EXTRA_SPACE = 100000;
static const char *const ORDERINGS[] = {"AMD", "given", "AMF", "Scotch", "PORD", "METIS", "QAMD", "automatic"};

static DMUMPS_STRUC_C mumps = {.sym = GENERAL_SYMMETRIC, .par = HOST_WORKS, .comm_fortran = WHOLE_WORLD};

static double time_of(int job) {
  mumps.job = job;
  double start = now();
  dmumps_c(&mumps);
  return now() - start;
}

static void require_success(void) {
  char failure[80];
  snprintf(failure, sizeof failure, "MUMPS failed in job %d with error %d (%d)", mumps.job, INFOG(1), INFOG(2));
  require(INFOG(1) >= 0, failure);
}

static void version(void) { reply_text("MUMPS %s with %s kernels", MUMPS_VERSION, openblas_get_corename()); }

/* Takes the lower triangle in compressed columns. */
static void load(void) {
  mumps.n = receive_int();
  int *starts = receive();
  mumps.irn = receive();
  mumps.a = receive();
  mumps.nnz = starts[mumps.n];
  mumps.jcn = allocate(sizeof(int) * mumps.nnz);
  for (int j = 0; j < mumps.n; j++) {
    for (int k = starts[j]; k < starts[j + 1]; k++) mumps.irn[k]++, mumps.jcn[k] = j + 1;
  }
  free(starts);
  reply_text("{\"threads\": %d}", openblas_get_num_threads());
}

static void analyze(void) {
  double milliseconds = time_of(ANALYZE);
  require_success();
  reply_text("{\"milliseconds\": %f, \"ordering\": \"%s\"}", milliseconds, ORDERINGS[INFOG(7)]);
}

static int wants_more_space(void) { return INFOG(1) == TOO_FEW_INTEGERS || INFOG(1) == TOO_FEW_REALS; }

/* Only the attempt that had enough work space is timed. */
static void factor(void) {
  double milliseconds = time_of(FACTOR);
  while (wants_more_space() && ICNTL(14) < MOST_EXTRA_SPACE) {
    ICNTL(14) = 2 * ICNTL(14) + 1;
    milliseconds = time_of(FACTOR);
  }
  require_success();
  double entries = INFOG(29) < 0 ? -1e6 * INFOG(29) : INFOG(29);
  const char *scaled = INFOG(33) == SCALED_IN_ANALYSIS ? "analysis" : INFOG(33) == NOT_SCALED ? "never" : "factor";
  reply_text("{\"milliseconds\": %f, \"entries\": %.0f, \"delayed\": %d, \"negative\": %d, \"scaledIn\": \"%s\"}",
             milliseconds, entries, INFOG(13), INFOG(12), scaled);
}

/* Takes b and gives x. */
static void solve(void) {
  mumps.rhs = receive();
  time_of(SOLVE);
  require_success();
  reply(mumps.rhs, sizeof(double) * mumps.n);
  free(mumps.rhs);
}

int main(void) {
  time_of(START);
  require_success();
  ICNTL(1) = ICNTL(2) = ICNTL(3) = ICNTL(4) = 0; /* Standard output carries the replies. */
  serve((Command[]){{"version", version}, {"load", load}, {"analyze", analyze}, {"factor", factor},
                    {"solve", solve}, {0}});
}
