#include "solver/michaud/search.h"

#include "solver/michaud/levels.h"

#include <math.h>

enum { FEWEST_ADMITTED = 16 };

typedef struct {
    Levels levels;
    bool is_whole;
} MichaudSearch;

static void raise_bound(const MichaudSearch *search, double bound) {
    if (search->is_whole)
        incumbent_raise_bound(search->levels.meter->run, core_bound(search->levels.core, bound));
}

/* Level 0, if the LP's solution is whole. True if that was within the cutoff. */
static bool offer_support(const MichaudSearch *search, const Relaxation *lp) {
    Cutoff *cutoff = search->levels.cutoff;
    Source source = cutoff->source;
    unsigned found = cutoff->found;
    if (search->is_whole) cutoff->source = SOURCE_LP;
    offer_solution(cutoff, search->levels.core, (List){lp->support, lp->support_size});
    cutoff->source = source;
    return cutoff->found > found;
}

/* A whole solution sends the LP round again, to sharpen its duals until they prove it optimal. */
static RelaxationStatus solve_lp(const MichaudSearch *search, Relaxation *lp) {
    const Levels *levels = &search->levels;
    RelaxationStatus status = RELAXATION_PAUSED;
    do {
        status =
            relaxation_solve(lp, cutoff_in_core(levels->cutoff, levels->core), levels->work_limit);
        raise_bound(search, lp->bound);
    } while (status == RELAXATION_SOLVED && offer_support(search, lp));
    statistics_add(&levels->meter->run->statistics, COUNT_LP_PIVOTS, lp->simplex.pivots);
    return status;
}

static void report(const MichaudSearch *search, unsigned ceilings) {
    if (!search->is_whole) return;
    const Levels *levels = &search->levels;
    Statistics *statistics = &levels->meter->run->statistics;
    statistics->own[MEASURE_LEVELS] = levels->levels;
    statistics->own[MEASURE_LAST_LEVEL] = levels->last_level;
    statistics->own[MEASURE_BEST_LEVEL] = levels->best_level;
    statistics->own[MEASURE_CEILINGS] = ceilings;
}

/* The nonoptimality rule needs a good upper bound, and the paper waits for the levels to find one.
 * Here it is guessed: a ceiling that admits only the lightest columns. If the levels find nothing
 * under it, it is a lower bound, and the next ceiling admits more. */
static bool raise_ceilings(MichaudSearch *search, Equivalent *equivalent) {
    Levels *levels = &search->levels;
    for (unsigned ceilings = 1;; ceilings++) {
        uint32_t more = FEWEST_ADMITTED + equivalent->admitted / 2;
        double ceiling = equivalent_admit(equivalent, more, levels->meter);
        bool going = ceiling < 0 || enumerate_levels(levels, ceiling);
        report(search, ceilings);
        if (!going) return false;
        if (levels_allowance(levels) <= ceiling) return true;
        raise_bound(search, nextafter(equivalent->bound + ceiling, -INFINITY));
    }
}

bool michaud_search(const Core *core, Cutoff *cutoff, bool is_whole, uint64_t work_limit,
                    Meter *meter) {
    if (!core->matrix.tasks) {
        offer_solution(cutoff, core, (List){0});
        return !run_stopping(meter->run);
    }
    Equivalent equivalent = {0};
    MichaudSearch search = {{core, &equivalent, cutoff, work_limit, meter, 0, 0, 0}, is_whole};
    Relaxation lp;
    RelaxationStatus status = RELAXATION_PAUSED;
    double negligible = cost_step_negligible(&meter->run->cost_step);
    if (relaxation_init(&lp, &core->matrix, negligible, meter)) status = solve_lp(&search, &lp);
    bool has_duals = status == RELAXATION_SOLVED || status == RELAXATION_STUCK;
    has_duals = has_duals && equivalent_init(&equivalent, &lp, cutoff_in_core(cutoff, core), meter);
    relaxation_free(&lp);
    bool settled =
        status == RELAXATION_CUT_OFF || (has_duals && raise_ceilings(&search, &equivalent));
    equivalent_free(&equivalent);
    return settled && !run_stopping(meter->run);
}
