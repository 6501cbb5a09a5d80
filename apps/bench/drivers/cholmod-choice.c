/* The ordering that cholmod_analyze chooses by default for a lower triangle: AMD, or METIS where that pays. */
#include "driver.h"
#include <cholmod.h>

static cholmod_common common;
static cholmod_sparse lower;
static cholmod_factor *l;

static void version(void) {
  int parts[3];
  cholmod_version(parts);
  reply_text("CHOLMOD %d.%d.%d with its default orderings", parts[0], parts[1], parts[2]);
}

static void load(void) {
  int n = receive_int();
  lower = (cholmod_sparse){.nrow = n, .ncol = n, .stype = -1, .itype = CHOLMOD_INT, .xtype = CHOLMOD_PATTERN,
                           .dtype = CHOLMOD_DOUBLE, .packed = 1};
  lower.p = receive();
  lower.i = receive();
  lower.nzmax = ((int *)lower.p)[n];
  reply_text("{}");
}

static void order(void) {
  cholmod_free_factor(&l, &common);
  double start = now();
  l = cholmod_analyze(&lower, &common);
  double milliseconds = now() - start;
  require(l != NULL, "cholmod_analyze failed");
  reply_text("{\"milliseconds\": %f, \"choice\": \"%s\"}", milliseconds, l->ordering == CHOLMOD_AMD ? "AMD" : "METIS");
}

static void permutation(void) { reply(l->Perm, sizeof(int) * l->n); }

int main(void) {
  cholmod_start(&common);
  common.print = 0;                       /* Standard output carries the replies. */
  common.supernodal = CHOLMOD_SIMPLICIAL; /* Supernodes come after the choice, and are not needed. */
  serve((Command[]){{"version", version}, {"load", load}, {"order", order}, {"permutation", permutation}, {0}});
}
