/* Approximate minimum degree by amd_order, with its default settings. */
#include "driver.h"
#include <amd.h>

static int n, *col_ptr, *row_index, *pivots;

static void version(void) { reply_text("AMD %d.%d.%d", AMD_MAIN_VERSION, AMD_SUB_VERSION, AMD_SUBSUB_VERSION); }

static void load(void) {
  n = receive_int();
  col_ptr = receive();
  row_index = receive();
  pivots = allocate(sizeof *pivots * n);
  reply_text("{}");
}

static void order(void) {
  double start = now();
  require(amd_order(n, col_ptr, row_index, pivots, NULL, NULL) >= AMD_OK, "amd_order failed");
  reply_time_since(start);
}

static void permutation(void) { reply(pivots, sizeof *pivots * n); }

int main(void) {
  serve((Command[]){{"version", version}, {"load", load}, {"order", order}, {"permutation", permutation}, {0}});
}
