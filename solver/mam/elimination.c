#include "solver/mam/elimination.h"

#include "solver/base/bitset.h"

#include <math.h>

/* Section 6's guesses at the share of the optimum that the bound has reached, by iteration. */
static const double REACHED[] = {0.91, 0.92, 0.93, 0.94, 0.95};
enum { ITERATIONS = sizeof REACHED / sizeof *REACHED };

/* Removes the columns whose slack exceeds delta, and counts those that stay. Take the column of a
 * plan that was removed first: the plan costs at least the bound and that slack at that time. */
static uint32_t eliminate(MamSearch *search, double reached, double width) {
    MamSubproblem *sub = &search->sub;
    MamState *state = &sub->state;
    double guess = width * (1 / reached - 1) * fabs((double)state->bound);
    Units delta =
        isfinite(width) && guess < (double)SPAN ? (Units)guess + sub->tolerance : 3 * SPAN;
    uint32_t kept = 0;
    for (uint32_t place = 0; place < state->count; place++) {
        Units slack = state->slack[place];
        kept += slack <= delta;
        if (slack <= delta || is_removed(slack)) continue;
        if (state->bound + slack < search->outside) search->outside = state->bound + slack;
        state->slack[place] = REMOVED;
    }
    sub->removed = state->count - kept;
    return kept;
}

/* Step 1b, eliminating after each iteration. False if the root is fathomed. */
static bool bound_root(MamSearch *search, const Trial *trial, uint32_t *kept) {
    MamSubproblem *sub = &search->sub;
    if (!subproblem_start(sub, trial->columns, trial->duals) || !subproblem_survey(sub))
        return false;
    bool alive = true;
    for (unsigned t = 0; t < ITERATIONS; t++) {
        alive = alive && search_adjust(search) != ADJUSTMENT_FATHOMED;
        *kept = eliminate(search, REACHED[t], trial->width);
        if (alive) search_raise_bound(search, sub->state.bound);
        alive = alive && search_collect(search);
    }
    return alive;
}

static void report_root(const MamSearch *search, const Trial *trial, uint32_t kept) {
    const MamSubproblem *sub = &search->sub;
    Run *run = sub->meter->run;
    Statistics *statistics = &run->statistics;
    if (run->stopping && !run->proven) return;
    uint32_t columns = 0;
    for (size_t w = 0; w < bitset_words(sub->matrix->columns); w++)
        columns += (uint32_t)__builtin_popcountll(trial->columns[w]);
    double share = columns ? 1 - (double)kept / columns : 0;
    statistics->own[MEASURE_ELIMINATED_SHARE] = share;
    if (statistics->own[MEASURE_TRIALS] == 1)
        statistics->own[MEASURE_FIRST_ELIMINATED_SHARE] = share;
}

bool run_trial(MamSearch *search, const Trial *trial) {
    MamSubproblem *sub = &search->sub;
    Run *run = sub->meter->run;
    statistics_add_own(&run->statistics, MEASURE_TRIALS, 1);
    statistics_add(&run->statistics, COUNT_NODES, 1);
    search->outside = REMOVED;
    uint32_t kept = 0;
    bool alive = bound_root(search, trial, &kept);
    report_root(search, trial, kept);
    /* Past `outside` a search can still find plans, but no longer raises the bound. */
    Units far_enough = trial->duals ? search->outside : REMOVED;
    if (alive && !search_tree(search, far_enough, trial->work_limit)) return false;
    /* Theorem 2: the incumbent is optimal if no plan with an eliminated column can be cheaper. */
    bool exact = search->outside > sub->cutoff;
    incumbent_raise_bound(run, exact ? INFINITY : to_cost(sub, search->outside));
    return true;
}
