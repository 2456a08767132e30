/* Clique cuts. Of columns that all meet each other, a plan holds at most one. With a slack column
 * that is one more task to cover exactly once, so the core stays a set partitioning problem. */
#ifndef SOLVER_EXACT_CLIQUES_H
#define SOLVER_EXACT_CLIQUES_H

#include "solver/exact/core.h"
#include "solver/lp/relaxation.h"

/* Makes `core` a copy of `from` with up to `most` cuts that the solution of its relaxation
 * violates, and counts them. With none, `core` is left empty. */
uint32_t add_clique_cuts(Core *core, const Core *from, const Relaxation *relaxation, uint32_t most);

#endif
