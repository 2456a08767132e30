#include "solver/glism/duals.h"

#include "solver/exact/root.h"
#include "solver/lp/relaxation.h"

#include <math.h>

static const uint64_t LP_WORK = 1000000000;

/* An LP that is not solved within its work leaves the core as it is. */
static void reduce_by_lp(Core *core, Meter *meter) {
    Run *run = meter->run;
    Relaxation lp;
    RelaxationStatus status = RELAXATION_PAUSED;
    if (relaxation_init(&lp, &core->matrix, run->cost_step.size / 2, meter))
        status = relaxation_solve(&lp, core_cutoff(core, run->target), meter->work + LP_WORK);
    statistics_add(&run->statistics, COUNT_LP_PIVOTS, lp.simplex.pivots);
    if (status == RELAXATION_CUT_OFF) incumbent_raise_bound(run, INFINITY);
    if (status == RELAXATION_SOLVED) {
        Core old = *core;
        /* The incumbent drops no column here, so that it can be pivoted in whole. */
        incumbent_raise_bound(run,
                              core_reprice(core, &old, lp.duals, run->cost_step.ceiling, meter));
        core_free(&old);
    }
    relaxation_free(&lp);
}

bool reduce_by_duals(Core *core, Meter *meter) {
    *core = (Core){0};
    if (root_core(core, meter)) reduce_by_lp(core, meter);
    return !run_stopping(meter->run);
}
