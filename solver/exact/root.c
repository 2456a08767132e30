#include "solver/exact/root.h"

#include "solver/lp/lagrangian.h"

static bool climb(Lagrangian *lagrangian, const Pool *pool, Meter *meter) {
    if (!lagrangian_init(lagrangian, pool->matrix, pool->least_share, 0, meter)) return false;
    while (!lagrangian_has_settled(lagrangian)) {
        if (!lagrangian_round(lagrangian)) return false;
        incumbent_raise_bound(meter->run, lagrangian->bound);
    }
    return true;
}

bool root_core(Core *core, Meter *meter) {
    const Matrix *matrix = meter->run->matrix;
    Pool pool;
    Lagrangian lagrangian = {0};
    Arena scratch = {0};
    uint32_t *all = TAKE_RAW(&scratch, uint32_t, matrix->columns);
    double *reduced = TAKE_RAW(&scratch, double, matrix->columns);
    bool going = pool_build(&pool, meter) && meter_allocated(meter, &scratch) &&
                 climb(&lagrangian, &pool, meter) && lagrangian_reduced_costs(&lagrangian, reduced);
    for (uint32_t column = 0; going && column < matrix->columns; column++) all[column] = column;
    going = going && core_from_pool(core, &pool, (List){pool.identity, matrix->tasks},
                                    (List){all, matrix->columns}, lagrangian.duals, reduced, meter);
    arena_free(&scratch);
    lagrangian_free(&lagrangian);
    pool_free(&pool);
    return going;
}
