#include "solver/exact/root.h"

#include "solver/lp/lagrangian.h"

static bool climb(Ascent *ascent, const Pool *pool, Meter *meter) {
    if (!ascent_init(ascent, pool->matrix, pool->least_share, 0, meter)) return false;
    while (!ascent_has_settled(ascent)) {
        if (!ascent_round(ascent)) return false;
        incumbent_raise_bound(meter->run, ascent->bound);
    }
    return true;
}

bool core_of_whole_problem(Core *core, Meter *meter) {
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
