/* The Lagrangian bound of the whole problem, and the duals that guide every other step. */
#include "solver/engine/engine.h"

#include "solver/exact/residual.h"
#include "solver/tuning.h"

#include <string.h>

void prices_release(Prices *prices) {
    if (prices && atomic_fetch_sub(&prices->holders, 1) == 1) arena_free(&prices->arena);
}

static void fill_plain(Prices *prices, const Lagrangian *lagrangian, const Pool *pool) {
    uint32_t tasks = pool->matrix->tasks;
    memcpy(prices->duals, lagrangian->duals, tasks * sizeof(double));
    for (uint32_t task = 0; task < tasks; task++)
        prices->reduced[artificial_column(pool, task)] =
            pool->artificial_cost - prices->duals[task];
    prices->deficit = prices->bound - sum_over((List){pool->identity, tasks}, prices->duals);
}

/* The core's first columns are the pool's, so only the rows have to be mapped back. */
static void fill_from_core(Prices *prices, const Duals *duals, const Pool *pool) {
    for (uint32_t row = 0; row < pool->rules->rows.tasks; row++) {
        uint32_t own = duals->core_row[row];
        prices->duals[row] =
            duals->first[row] +
            (own == NONE ? 0 : duals->lagrangian.duals[own] * pool->rules->scale[row]);
    }
    for (uint32_t column = 0; column < pool->matrix->columns; column++)
        prices->deficit += smaller(prices->reduced[column], 0);
}

Prices *prices_new(size_t rows, size_t columns, Meter *meter) {
    Arena arena = {0};
    Prices *prices = TAKE(&arena, Prices, 1);
    double *duals = TAKE_RAW(&arena, double, rows), *reduced = TAKE_RAW(&arena, double, columns);
    if (meter_allocated(meter, &arena)) {
        *prices = (Prices){duals, reduced, 0, 0, 1, arena};
        return prices;
    }
    arena_free(&arena);
    return NULL;
}

/* NULL when the run is stopping. */
static Prices *read_prices(Duals *duals, const Pool *pool, double bound, Meter *meter) {
    size_t rows = problem_rows(meter->run->problem);
    Prices *prices = prices_new(rows, duals->lagrangian.multipliers.matrix->columns + rows, meter);
    if (!prices || !lagrangian_reduced_costs(&duals->lagrangian, prices->reduced)) {
        prices_release(prices);
        return NULL;
    }
    prices->bound = bound;
    if (pool->rules)
        fill_from_core(prices, duals, pool);
    else
        fill_plain(prices, &duals->lagrangian, pool);
    return prices;
}

static bool publish(Engine *engine, Meter *meter) {
    Duals *duals = &engine->layout.duals;
    double bound = core_bound(&duals->core, duals->lagrangian.bound);
    incumbent_raise_bound(engine->run, bound);
    Prices *prices = read_prices(duals, &engine->layout.pool, bound, meter);
    if (!prices) return false;
    pthread_mutex_lock(&duals->lock);
    Prices *old = atomic_exchange(&duals->published, prices);
    pthread_mutex_unlock(&duals->lock);
    prices_release(old);
    return true;
}

/* The duals that a pool had when it was closed, if they were those of its LP. */
static const double *last_guide(const Engine *engine) {
    return engine->pricer && engine->pricer->bounds_sought ? engine->guide : NULL;
}

/* Each task starts at its cheapest share of a column, as far as its prices allow. */
static bool start_under_rules(Engine *engine, Meter *meter) {
    const Pool *pool = &engine->layout.pool;
    const Rules *rules = pool->rules;
    Duals *duals = &engine->layout.duals;
    uint32_t count = pool->matrix->columns, *all = TAKE_RAW(&engine->layout.arena, uint32_t, count);
    duals->first = TAKE(&engine->layout.arena, double, rules->rows.tasks);
    duals->core_row = TAKE_RAW(&engine->layout.arena, uint32_t, rules->rows.tasks);
    if (!meter_allocated(meter, &engine->layout.arena)) return false;
    for (uint32_t column = 0; column < count; column++) all[column] = column;
    double reach = 0;
    for (uint32_t task = 0; task < rules->tasks; task++) {
        double share = isinf(pool->least_share[task]) ? 0 : pool->least_share[task];
        duals->first[task] =
            larger(-rules->bounds[task].over_cost, smaller(share, rules->bounds[task].under_cost));
        reach += fabs(duals->first[task]) / rules->tasks / 2;
    }
    if (last_guide(engine)) {
        memcpy(duals->first, engine->guide, rules->rows.tasks * sizeof *duals->first);
        reach *= tuning.guide_reach;
    }
    Residual whole = {.columns = {all, count}, .duals = duals->first, .core_row = duals->core_row};
    return core_from_residual(&duals->core, pool, &whole, meter) &&
           lagrangian_init(&duals->lagrangian, &duals->core.matrix, NULL, reach, meter);
}

bool duals_init(Engine *engine, Meter *meter) {
    const Pool *pool = &engine->layout.pool;
    Lagrangian *lagrangian = &engine->layout.duals.lagrangian;
    const double *first = last_guide(engine) ? engine->guide : pool->least_share;
    if (pool->rules ? !start_under_rules(engine, meter)
                    : !lagrangian_init(lagrangian, pool->matrix, first, 0, meter))
        return false;
    if (last_guide(engine) && !pool->rules)
        multipliers_set_penalty(&lagrangian->multipliers,
                                tuning.guide_reach * lagrangian->multipliers.penalty);
    lagrangian->multipliers.shares_pricing = true;
    return publish(engine, meter);
}

double improve_duals(Worker *worker) {
    Duals *duals = &worker->engine->layout.duals;
    double before = duals->lagrangian.bound;
    /* Another thread may have made the layout. */
    duals->lagrangian.multipliers.meter = &worker->meter;
    if (!lagrangian_round(&duals->lagrangian)) return 0;
    if (duals->lagrangian.bound > before) publish(worker->engine, &worker->meter);
    if (duals->settled) return duals->lagrangian.bound - before;
    duals->settled = lagrangian_has_settled(&duals->lagrangian);
    return 0;
}

void follow_duals(Worker *worker) {
    Duals *duals = &worker->engine->layout.duals;
    if (worker->prices == duals->published) return;
    prices_release(worker->prices);
    pthread_mutex_lock(&duals->lock);
    worker->prices = duals->published;
    worker->prices->holders++;
    pthread_mutex_unlock(&duals->lock);
}
