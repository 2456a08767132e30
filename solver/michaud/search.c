#include "solver/michaud/search.h"

#include "solver/michaud/levels.h"

#include <math.h>

enum { FEWEST_ADMITTED = 16 };

typedef struct {
    Levels levels;
    bool is_whole;
} Search;

static void raise_bound(const Search *search, double bound) {
    if (search->is_whole)
        incumbent_raise_bound(search->levels.meter->run, core_bound(search->levels.core, bound));
}

/* Level 0, if the LP's solution is whole. True if that improved on the goal. */
static bool offer_support(const Search *search, const Relaxation *lp) {
    Goal *goal = search->levels.goal;
    Source source = goal->source;
    unsigned found = goal->found;
    if (search->is_whole) goal->source = SOURCE_LP;
    goal_offer(goal, search->levels.core, (List){lp->support, lp->support_size});
    goal->source = source;
    return goal->found > found;
}

/* A whole solution sends the LP round again, to sharpen its duals until they prove it optimal. */
static RelaxationStatus solve_lp(const Search *search, Relaxation *lp) {
    const Levels *levels = &search->levels;
    RelaxationStatus status = RELAXATION_PAUSED;
    do {
        status = relaxation_solve(lp, goal_cutoff(levels->goal, levels->core), levels->work_limit);
        raise_bound(search, lp->bound);
    } while (status == RELAXATION_SOLVED && offer_support(search, lp));
    statistics_add(&levels->meter->run->statistics, COUNT_LP_PIVOTS, lp->simplex.pivots);
    return status;
}

static void report(const Search *search, unsigned ceilings) {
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
static bool raise_ceilings(Search *search, Equivalent *equivalent) {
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

bool michaud_search(const Core *core, Goal *goal, bool is_whole, uint64_t work_limit,
                    Meter *meter) {
    if (!core->matrix.tasks) {
        goal_offer(goal, core, (List){0});
        return !run_stopping(meter->run);
    }
    Equivalent equivalent = {0};
    Search search = {{core, &equivalent, goal, work_limit, meter, 0, 0, 0}, is_whole};
    Relaxation lp;
    RelaxationStatus status = RELAXATION_PAUSED;
    double negligible = grain_negligible(&meter->run->grain);
    if (relaxation_init(&lp, &core->matrix, negligible, meter)) status = solve_lp(&search, &lp);
    bool has_duals = status == RELAXATION_SOLVED || status == RELAXATION_STUCK;
    has_duals = has_duals && equivalent_init(&equivalent, &lp, goal_cutoff(goal, core), meter);
    relaxation_free(&lp);
    bool settled =
        status == RELAXATION_CUT_OFF || (has_duals && raise_ceilings(&search, &equivalent));
    equivalent_free(&equivalent);
    return settled && !run_stopping(meter->run);
}
