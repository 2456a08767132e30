/* Method `mam`: Chan, Bean and Yano 1987. The order of its trials. */
#include "solver/mam/method.h"

#include "solver/exact/duplicates.h"
#include "solver/lp/lagrangian.h"
#include "solver/mam/bound.h"
#include "solver/mam/elimination.h"
#include "solver/methods.h"

#include <math.h>

/* Past this many times the paper's delta, a trial goes without one. */
enum { WIDEST = 16 };
/* The warm-up ends after these rounds, or once the bound is within this share of settling. */
enum { WARM_ROUNDS = 100 };
static const double SETTLED = 1e-4;

/* Looks for a first plan among those that keep a partial start. It proves nothing. */
static void complete_start(MamSearch *search, uint64_t work) {
    MamSubproblem *sub = &search->sub;
    const Run *run = sub->meter->run;
    if (run->solutions || run->initial.count == 0 || !subproblem_start(sub, NULL, NULL)) return;
    search->outside = sub->state.bound;
    if (subproblem_load(sub, &sub->state, run->initial, (List){0}))
        search_tree(search, REMOVED, sub->meter->work + work);
}

/* Section 5: a trial that finds a plan but no proof is followed by one in which only the incumbent
 * eliminates, and one that finds no plan by one with a wider delta. */
static void run_cold_trials(MamSearch *search, Trial trial, uint64_t work) {
    Meter *meter = search->sub.meter;
    Run *run = meter->run;
    trial.width = 1;
    trial.work_limit = meter->work + work;
    while (!run_stopping(run) && run_trial(search, &trial))
        trial.width = run->solutions || trial.width >= WIDEST ? INFINITY : 4 * trial.width;
}

/* False when the run is stopping; free `lagrangian` either way. */
static bool warm_up(Lagrangian *lagrangian, Arena *arena, Meter *meter) {
    Run *run = meter->run;
    const Matrix *matrix = run->matrix;
    double *duals = TAKE(arena, double, matrix->tasks);
    if (!meter_allocated(meter, arena)) return false;
    incumbent_raise_bound(run, multiplier_bound(matrix, 1, duals, meter));
    if (run_stopping(run) || !lagrangian_init(lagrangian, matrix, duals, 0, meter)) return false;
    while (lagrangian->rounds < WARM_ROUNDS &&
           lagrangian->remaining_gain > SETTLED * fabs(lagrangian->bound)) {
        if (!lagrangian_round(lagrangian)) return false;
        statistics_add_own(&run->statistics, MEASURE_WARM_ROUNDS, 1);
        incumbent_raise_bound(run, lagrangian->bound);
    }
    return true;
}

/* Ours. The adjustment can stall far below the LP's bound, and then the tree is vast. So the root
 * starts from better multipliers, for which a much smaller delta is worth a try. */
static void run_warm_trials(MamSearch *search, Trial trial, Arena *arena) {
    Meter *meter = search->sub.meter;
    Lagrangian lagrangian = {0};
    if (!run_stopping(meter->run) && warm_up(&lagrangian, arena, meter)) {
        trial.duals = lagrangian.duals;
        trial.width = 1.0 / 64;
        trial.work_limit = UNLIMITED;
        while (!run_stopping(meter->run) && run_trial(search, &trial))
            trial.width = trial.width >= WIDEST ? INFINITY : 2 * trial.width;
    }
    lagrangian_free(&lagrangian);
}

void solve_by_adjustment(Run *run, AdjustmentLimits limits) {
    Meter meter = {.run = run};
    Arena arena = {0};
    MamSearch search = {0};
    /* Twins are tight together, which makes all their tasks look over-covered. */
    Trial trial = {.columns = distinct_columns(run->matrix, NULL, &arena, &meter)};
    if (trial.columns && search_init(&search, limits.bytes, &meter)) {
        complete_start(&search, 10 * limits.cold_work);
        run_cold_trials(&search, trial, limits.cold_work);
        run_warm_trials(&search, trial, &arena);
    }
    search_free(&search);
    arena_free(&arena);
}

static void solve_mam(Run *run) {
    uint64_t cold_work = 3000000 + 10 * (uint64_t)matrix_nonzeros(run->matrix);
    solve_by_adjustment(run, (AdjustmentLimits){(size_t)192 << 20, cold_work});
}

const Method mam_method = {
    "mam",
    solve_mam,
    {.counters = BIT(COUNT_NODES),
     .sources = BIT(SOURCE_TREE),
     .own = {[MEASURE_ITERATIONS] = "iterations",
             [MEASURE_TRIALS] = "trials",
             [MEASURE_ELIMINATED_SHARE] = "eliminated_share",
             [MEASURE_FIRST_ELIMINATED_SHARE] = "first_eliminated_share",
             [MEASURE_WARM_ROUNDS] = "warm_rounds"}},
};
