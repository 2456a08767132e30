/* The Lagrangian bound of the whole problem, and the duals that guide every other step. */
#include "solver/auto/search.h"

#include <string.h>

void prices_release(Prices *prices) {
    if (prices && atomic_fetch_sub(&prices->holders, 1) == 1) arena_free(&prices->arena);
}

/* NULL when the run is stopping. */
static Prices *prices_new(Lagrangian *lagrangian, const Pool *pool, Meter *meter) {
    const Matrix *matrix = pool->matrix;
    Arena arena = {0};
    Prices *prices = TAKE(&arena, Prices, 1);
    double *duals = TAKE_RAW(&arena, double, matrix->tasks);
    double *reduced = TAKE_RAW(&arena, double, (size_t)matrix->columns + matrix->tasks);
    if (!meter_allocated(meter, &arena) || !lagrangian_reduced_costs(lagrangian, reduced)) {
        arena_free(&arena);
        return NULL;
    }
    memcpy(duals, lagrangian->duals, matrix->tasks * sizeof *duals);
    for (uint32_t task = 0; task < matrix->tasks; task++)
        reduced[artificial_column(pool, task)] = pool->artificial_cost - duals[task];
    double total = sum_over((List){pool->identity, matrix->tasks}, duals);
    *prices = (Prices){duals, reduced, lagrangian->bound, lagrangian->bound - total, 1, arena};
    return prices;
}

static bool publish(AutoShared *shared, Meter *meter) {
    Duals *duals = &shared->duals;
    incumbent_raise_bound(shared->run, duals->lagrangian.bound);
    Prices *prices = prices_new(&duals->lagrangian, &shared->pool, meter);
    if (!prices) return false;
    pthread_mutex_lock(&duals->lock);
    Prices *old = atomic_exchange(&duals->published, prices);
    pthread_mutex_unlock(&duals->lock);
    prices_release(old);
    return true;
}

bool duals_init(AutoShared *shared, Meter *meter) {
    const Pool *pool = &shared->pool;
    Lagrangian *lagrangian = &shared->duals.lagrangian;
    if (!lagrangian_init(lagrangian, pool->matrix, pool->least_share, 0, meter)) return false;
    lagrangian->multipliers.shares_pricing = true;
    return publish(shared, meter);
}

double improve_duals(AutoSearch *search) {
    Duals *duals = &search->shared->duals;
    double before = duals->lagrangian.bound;
    if (!lagrangian_round(&duals->lagrangian)) return 0;
    if (duals->lagrangian.bound > before) publish(search->shared, &search->meter);
    if (duals->settled) return duals->lagrangian.bound - before;
    duals->settled = lagrangian_has_settled(&duals->lagrangian);
    return 0;
}

void follow_duals(AutoSearch *search) {
    Duals *duals = &search->shared->duals;
    if (search->prices == duals->published) return;
    prices_release(search->prices);
    pthread_mutex_lock(&duals->lock);
    search->prices = duals->published;
    search->prices->holders++;
    pthread_mutex_unlock(&duals->lock);
}
