/* Thompson (2002), An integral simplex algorithm for solving combinatorial optimization problems.
 * The local method is in local.c, and the global one in global.c. */
#include "solver/glism/global.h"
#include "solver/glism/sharing.h"
#include "solver/methods.h"

static void solve_glism(Run *run) {
    Meter meter = {.run = run};
    Widening widening;
    if (widening_init(&widening, &meter)) search_trees(&widening, run);
    widening_free(&widening);
}

const Method glism_method = {
    "glism",
    solve_glism,
    {.counters = BIT(COUNT_LP_PIVOTS) | BIT(COUNT_SKIPPED_FOR_SIZE),
     .sources = BIT(SOURCE_PIVOT) | BIT(SOURCE_TREE),
     .own = {[MEASURE_SUBPROBLEMS] = "subproblems",
             [MEASURE_LOCAL_OPTIMA] = "local_optima",
             [MEASURE_PIVOTS] = "pivots",
             [MEASURE_FLAGS] = "negative_indicators",
             [MEASURE_FORCED] = "forced",
             [MEASURE_TASK_SPLITS] = "task_splits",
             [MEASURE_TREES] = "trees",
             [MEASURE_HANDOVERS] = "handovers"}},
};
