/* The Lagrangian bound of the whole problem, and the duals that guide every other step. */
#include "solver/auto/search.h"
#include "solver/model/pricing.h"

#include <string.h>

static void publish(AutoShared *shared) {
    Duals *duals = &shared->duals;
    pthread_mutex_lock(&duals->lock);
    memcpy(duals->published, duals->lagrangian.duals, shared->pool.matrix->tasks * sizeof(double));
    duals->version++;
    pthread_mutex_unlock(&duals->lock);
    incumbent_raise_bound(shared->run, duals->lagrangian.bound);
}

bool duals_init(AutoShared *shared, Meter *meter) {
    const Pool *pool = &shared->pool;
    Duals *duals = &shared->duals;
    duals->published = TAKE(&shared->arena, double, pool->matrix->tasks);
    if (!meter_allocated(meter, &shared->arena) ||
        !lagrangian_init(&duals->lagrangian, pool->matrix, pool->least_share, 0, meter))
        return false;
    publish(shared);
    return true;
}

void improve_duals(AutoSearch *search) {
    AutoShared *shared = search->shared;
    Lagrangian *lagrangian = &shared->duals.lagrangian;
    double before = lagrangian->bound;
    if (!lagrangian_round(lagrangian)) return;
    if (lagrangian->bound > before) publish(shared);
    if (lagrangian_has_settled(lagrangian)) shared->duals.settled = true;
}

bool follow_duals(AutoSearch *search) {
    Duals *duals = &search->shared->duals;
    const Pool *pool = search->pool;
    const Matrix *matrix = pool->matrix;
    if (search->duals_version == duals->version) return true;
    pthread_mutex_lock(&duals->lock);
    memcpy(search->duals, duals->published, matrix->tasks * sizeof(double));
    search->duals_version = duals->version;
    pthread_mutex_unlock(&duals->lock);
    if (search->number == 0) {
        memcpy(search->reduced, duals->lagrangian.reduced, matrix->columns * sizeof(double));
        search->bound = duals->lagrangian.bound;
    } else {
        search->bound =
            price_columns(matrix, (List){0}, search->duals, search->reduced, &search->meter);
    }
    for (uint32_t task = 0; task < matrix->tasks; task++)
        search->reduced[artificial_column(pool, task)] =
            pool->artificial_cost - search->duals[task];
    search->deficit =
        search->bound - sum_over((List){pool->identity, matrix->tasks}, search->duals);
    return search->bound > -INFINITY;
}
