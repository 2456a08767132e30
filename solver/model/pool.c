#include "solver/model/pool.h"

#include "solver/base/simd.h"

#include <math.h>

static bool measure_shares(Pool *pool, Meter *meter) {
    const Matrix *matrix = pool->matrix;
    double most = meter->run->cost_step.least_cost;
    for (uint32_t task = 0; task < matrix->tasks; task++) {
        pool->least_share[task] = INFINITY;
        pool->alone[task] = artificial_column(pool, task);
    }
    for (uint32_t column = 0; column < matrix->columns; column++) {
        List tasks = column_tasks(matrix, column);
        if (!tasks.count) continue;
        double share = matrix->cost[column] / tasks.count;
        for (uint32_t i = 0; i < tasks.count; i++)
            pool->least_share[tasks.at[i]] = smaller(pool->least_share[tasks.at[i]], share);
        uint32_t *alone = &pool->alone[tasks.at[0]];
        if (tasks.count == 1 && (is_artificial(pool, *alone) || share < matrix->cost[*alone]))
            *alone = column;
        most = larger(most, fabs(matrix->cost[column]));
        if (!meter_tick(meter, tasks.count)) return false;
    }
    pool->artificial_cost = 4 * most;
    return true;
}

static double share_bound(const Pool *pool) {
    long double sum = 0, magnitude = 0;
    for (uint32_t task = 0; task < pool->matrix->tasks; task++) {
        if (isinf(pool->least_share[task])) return INFINITY;
        sum += pool->least_share[task];
        magnitude += fabs(pool->least_share[task]);
    }
    return (double)(sum - magnitude * (0x1p-51L + pool->matrix->tasks * 0x1p-63L));
}

bool pool_build(Pool *pool, Meter *meter) {
    *pool = (Pool){.first_artificial = meter->run->most_columns};
    Matrix *matrix = TAKE(&pool->arena, Matrix, 1);
    if (!meter_allocated(meter, &pool->arena)) return false;
    *matrix = *meter->run->matrix;
    pool->matrix = matrix;
    pool->identity = TAKE(&pool->arena, uint32_t, matrix->tasks);
    pool->alone = TAKE(&pool->arena, uint32_t, matrix->tasks);
    pool->least_share = TAKE(&pool->arena, double, matrix->tasks);
    if (!meter_allocated(meter, &pool->arena) || !measure_shares(pool, meter)) return false;
    for (uint32_t task = 0; task < matrix->tasks; task++) pool->identity[task] = task;
    if (meter->run->problem->has_rules) {
        pool->rules = TAKE(&pool->arena, Rules, 1);
        if (!meter_allocated(meter, &pool->arena) || !rules_build(pool->rules, &pool->arena, meter))
            return false;
        pool->artificial_cost = pool->rules->breach_cost;
    } else {
        incumbent_raise_bound(meter->run, share_bound(pool));
    }
    return !run_stopping(meter->run) &&
           task_index_build(&pool->index, matrix, (List){0}, &pool->arena, meter);
}

void pool_free(Pool *pool) { arena_free(&pool->arena); }
