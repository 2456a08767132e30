#include "solver/glism/duals.h"

#include "solver/lp/ascent.h"
#include "solver/lp/relaxation.h"
#include "solver/model/pricing.h"

enum { FEWEST_ROUNDS = 3, MOST_ROUNDS = 20 };
static const uint64_t LP_WORK = 1000000000;

static bool climb(Ascent *ascent, const Pool *pool, Meter *meter) {
    const Matrix *matrix = pool->matrix;
    double reach = 0;
    for (uint32_t task = 0; task < matrix->tasks; task++)
        reach += fabs(pool->least_share[task]) / 2 / matrix->tasks;
    if (!(reach > 0)) reach = meter->run->grain.least;
    if (!ascent_init(ascent, matrix, pool->least_share, reach, meter)) return false;
    double first = ascent->bound;
    for (unsigned round = 0; round < MOST_ROUNDS; round++) {
        if (round >= FEWEST_ROUNDS && ascent->unrest <= (ascent->bound - first) / 100) break;
        if (!ascent_round(ascent)) return false;
        incumbent_raise_bound(meter->run, ascent->bound);
    }
    return true;
}

static bool reduce_by_multipliers(Core *core, Meter *meter) {
    const Matrix *matrix = meter->run->matrix;
    Pool pool;
    Ascent ascent = {0};
    Arena scratch = {0};
    uint32_t *all = TAKE_RAW(&scratch, uint32_t, matrix->columns);
    bool going = pool_build(&pool, meter) && meter_allocated(meter, &scratch) &&
                 climb(&ascent, &pool, meter);
    for (uint32_t column = 0; going && column < matrix->columns; column++) all[column] = column;
    going =
        going && core_from_pool(core, &pool, (List){pool.identity, matrix->tasks},
                                (List){all, matrix->columns}, ascent.duals, ascent.reduced, meter);
    arena_free(&scratch);
    ascent_free(&ascent);
    pool_free(&pool);
    return going;
}

/* An LP that is not solved within its work leaves the core as it is. */
static void reduce_by_lp(Core *core, Meter *meter) {
    Run *run = meter->run;
    Relaxation lp;
    RelaxationStatus status = RELAXATION_PAUSED;
    if (relaxation_init(&lp, &core->matrix, run->grain.step / 2, meter))
        status = relaxation_solve(&lp, core_cutoff(core, run->target), meter->work + LP_WORK);
    statistics_add(&run->statistics, COUNT_LP_PIVOTS, lp.simplex.pivots);
    if (status == RELAXATION_CUT_OFF) incumbent_raise_bound(run, INFINITY);
    if (status == RELAXATION_SOLVED) {
        Core old = *core;
        /* The incumbent drops no column here, so that it can be pivoted in whole. */
        incumbent_raise_bound(run, core_reprice(core, &old, lp.duals, run->grain.ceiling, meter));
        core_free(&old);
    }
    relaxation_free(&lp);
}

bool reduce_by_duals(Core *core, Meter *meter) {
    *core = (Core){0};
    if (reduce_by_multipliers(core, meter)) reduce_by_lp(core, meter);
    return !run_stopping(meter->run);
}
