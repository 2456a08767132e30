#include "solver/exact/budgeted_search.h"

#include "solver/base/simd.h"
#include "solver/exact/branch_and_bound.h"
#include "solver/exact/enumerate.h"
#include "solver/exact/presolve.h"
#include "solver/exact/rounding.h"
#include "solver/lp/lagrangian.h"

#include <math.h>

enum { MOST_ROUNDS = 12, PROBES = 6, TREE_BYTES = 16 << 20 };
/* The share of the tasks that one step of a dive may fix. */
static const double DIVE_STEP = 0.15;

/* Each stage returns true if it settled the core. */

static bool by_presolve(const Attempt *a) {
    if (presolve(a->core, a->meter) != PRESOLVE_DONE) return true;
    if (a->core->matrix.tasks) return false;
    goal_offer(a->goal, a->core, (List){0});
    return true;
}

/* It gets about what an LP would cost. */
static bool by_enumeration(const Attempt *a, uint64_t work_limit) {
    uint64_t end = a->meter->work + 20000 + 60 * matrix_nonzeros(&a->core->matrix);
    return enumerate_covers(a->core, a->goal, end < work_limit ? end : work_limit, a->meter);
}

static double first_reach(const Matrix *matrix) {
    double sum = 0;
    for (uint32_t column = 0; column < matrix->columns; column++)
        sum += fabs(matrix->cost[column]) / column_tasks(matrix, column).count;
    return sum / matrix->columns / 2 + 1e-30;
}

/* False if the duals rule out any improvement, or the run is stopping. */
static bool climb(const Attempt *a, Ascent *ascent, unsigned fewest_rounds, uint64_t work_limit) {
    const Matrix *matrix = &a->core->matrix;
    double cutoff = goal_cutoff(a->goal, a->core);
    if (!ascent_init(ascent, matrix, NULL, first_reach(matrix), a->meter)) return false;
    while (ascent->bound <= cutoff && ascent->rounds < MOST_ROUNDS && a->meter->work < work_limit) {
        double stake = smaller(cutoff - ascent->bound, ascent->bound - ascent->first_bound);
        if (ascent->rounds >= fewest_rounds && ascent->unrest <= stake / 10) break;
        if (!ascent_round(ascent)) return false;
    }
    return ascent->bound <= cutoff;
}

static bool reprice(const Attempt *a, double *duals) {
    Core old = *a->core;
    double bound = core_reprice(a->core, &old, duals, goal_target(a->goal), a->meter);
    core_free(&old);
    return bound > -INFINITY;
}

static bool by_duals(const Attempt *a, uint64_t work_limit) {
    uint32_t before = a->core->matrix.columns;
    Ascent ascent;
    bool going = climb(a, &ascent, 2, work_limit) && reprice(a, ascent.duals);
    ascent_free(&ascent);
    return !going || (a->core->matrix.columns < 0.8 * before && by_presolve(a));
}

static bool by_tree(const Attempt *a, uint64_t work_limit) {
    Tree tree;
    Explorer explorer = {0};
    bool settled = false;
    if (tree_init(&tree, a->core, TREE_BYTES / node_size(&a->core->matrix), 1, a->meter) &&
        explorer_init(&explorer, &tree, 0, true, a->meter)) {
        explorer.probes = PROBES;
        settled = explore(&explorer, a->goal, work_limit);
    }
    explorer_free(&explorer);
    tree_free(&tree);
    return settled;
}

static bool by_rounding(const Attempt *a) {
    uint32_t tasks = a->core->matrix.tasks;
    uint32_t wanted = (uint32_t)smaller(tasks - a->most_tasks, 1 + tasks * DIVE_STEP);
    Ascent ascent;
    bool going = climb(a, &ascent, 3, UNLIMITED) &&
                 fix_favoured_columns(a->core, &ascent, wanted, a->random, a->meter);
    ascent_free(&ascent);
    return !going || by_presolve(a);
}

bool attempt_core(const Attempt *a) {
    static bool (*const stages[])(const Attempt *, uint64_t) = {by_enumeration, by_duals, by_tree};
    if (by_presolve(a)) return true;
    uint64_t before = a->meter->work;
    while (a->core->matrix.tasks > a->most_tasks)
        if (by_rounding(a)) return true;
    uint64_t work_limit = a->meter->work + a->work + (a->meter->work - before) / 4;
    for (size_t k = 0; k < sizeof stages / sizeof *stages && a->meter->work < work_limit; k++)
        if (stages[k](a, work_limit)) return true;
    return false;
}
