#include "solver/engine/sample_index.h"

#include "solver/base/bitset.h"
#include "solver/exact/duplicates.h"

bool sample_index_build(SampleIndex *samples, const Pool *pool, Arena *arena, Meter *meter) {
    const Matrix *matrix = pool->matrix;
    uint32_t *start = TAKE(arena, uint32_t, (size_t)matrix->tasks + 2);
    *samples = (SampleIndex){matrix, start, TAKE_RAW(arena, ColumnSample, matrix->columns)};
    const uint64_t *distinct =
        distinct_columns(matrix, pool->rules ? &pool->rules->rows : NULL, arena, meter);
    if (!distinct) return false;
    for (uint32_t column = 0; column < matrix->columns; column++)
        start[column_tasks(matrix, column).at[0] + 2] += bit_test(distinct, column);
    for (uint32_t task = 0; task < matrix->tasks; task++) start[task + 2] += start[task + 1];
    for (uint32_t column = 0; column < matrix->columns; column++) {
        if (!bit_test(distinct, column)) continue;
        List tasks = column_tasks(matrix, column);
        const uint32_t *at = tasks.at;
        samples->entry[start[at[0] + 1]++] = (ColumnSample){
            column, {at[tasks.count / 3], at[2 * tasks.count / 3], at[tasks.count - 1]}};
        if (!meter_tick(meter, 15)) return false;
    }
    return true;
}

static bool lies_inside(List tasks, const bool *holds) {
    for (uint32_t i = 1; i < tasks.count; i++)
        if (!holds[tasks.at[i]]) return false;
    return true;
}

uint32_t sample_index_gather(const SampleIndex *samples, List tasks, const bool *holds,
                             const double *reduced, double limit, uint32_t *columns, Meter *meter) {
    uint32_t sampled = 0, cheap = 0, count = 0;
    for (uint32_t k = 0; k < tasks.count; k++) {
        uint32_t first = samples->start[tasks.at[k]], end = samples->start[tasks.at[k] + 1];
        for (const ColumnSample *a = samples->entry + first; a < samples->entry + end; a++) {
            columns[sampled] = a->column;
            sampled += holds[a->sample[0]] & holds[a->sample[1]] & holds[a->sample[2]];
        }
        meter->work += 10 + (end - first);
    }
    for (uint32_t k = 0; k < sampled; k++) {
        columns[cheap] = columns[k];
        cheap += reduced[columns[k]] <= limit;
    }
    meter->work += 2 * (uint64_t)sampled;
    for (uint32_t k = 0; k < cheap && meter_tick(meter, 25); k++) {
        prefetch_column(samples->matrix, (List){columns, cheap}, k);
        columns[count] = columns[k];
        count += lies_inside(column_tasks(samples->matrix, columns[k]), holds);
    }
    return count;
}

uint32_t sample_index_near(const SampleIndex *samples, const bool *holds,
                           const uint32_t *cluster_of, uint32_t *columns, Meter *meter) {
    uint32_t count = 0;
    for (uint32_t task = 0; task < samples->matrix->tasks; task++) {
        uint32_t first = samples->start[task], end = samples->start[task + 1];
        for (const ColumnSample *a = samples->entry + first; a < samples->entry + end; a++) {
            /* Over the samples outside, these two are equal if they are all in one cluster. */
            uint32_t inside = holds[task], any = cluster_of[task] & (inside - 1),
                     all = cluster_of[task] | -inside;
            for (int i = 0; i < 3; i++) {
                uint32_t held = holds[a->sample[i]], cluster = cluster_of[a->sample[i]];
                any |= cluster & (held - 1);
                all &= cluster | -held;
                inside |= held;
            }
            columns[count] = a->column;
            count += inside & ((any == all) | (all == NONE));
        }
        if (!meter_tick(meter, 10 + 2 * (uint64_t)(end - first))) break;
    }
    return count;
}
