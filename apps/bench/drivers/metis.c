/* Nested dissection by METIS_NodeND, with its default settings, of a graph without loops. */
#include "driver.h"
#include <metis.h>

_Static_assert(IDXTYPEWIDTH == 32, "METIS must be built with 32-bit indices");

static idx_t n, *start_of, *neighbours, *pivots, *positions;

static void version(void) { reply_text("METIS %d.%d.%d", METIS_VER_MAJOR, METIS_VER_MINOR, METIS_VER_SUBMINOR); }

static void load(void) {
  n = receive_int();
  start_of = receive();
  neighbours = receive();
  pivots = allocate(sizeof *pivots * n);
  positions = allocate(sizeof *positions * n);
  reply_text("{}");
}

static void order(void) {
  double start = now();
  require(METIS_NodeND(&n, start_of, neighbours, NULL, NULL, pivots, positions) == METIS_OK, "METIS_NodeND failed");
  reply_time_since(start);
}

static void permutation(void) { reply(pivots, sizeof *pivots * n); }

int main(void) {
  serve((Command[]){{"version", version}, {"load", load}, {"order", order}, {"permutation", permutation}, {0}});
}
