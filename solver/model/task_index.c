#include "solver/model/task_index.h"

bool task_index_build(TaskIndex *index, const Matrix *matrix, List columns, Arena *arena,
                      Meter *meter) {
    uint32_t count = columns.at ? columns.count : matrix->columns;
    /* Counted two places on, so that filling moves each offset to where it belongs. */
    size_t *start = TAKE(arena, size_t, (size_t)matrix->tasks + 2);
    if (!meter_allocated(meter, arena)) return false;
    for (uint32_t k = 0; k < count; k++) {
        List tasks = column_tasks(matrix, columns.at ? columns.at[k] : k);
        for (uint32_t i = 0; i < tasks.count; i++) start[tasks.at[i] + 2]++;
        if (!meter_tick(meter, tasks.count)) return false;
    }
    for (size_t task = 2; task < (size_t)matrix->tasks + 2; task++) start[task] += start[task - 1];
    uint32_t *entry = TAKE_RAW(arena, uint32_t, start[matrix->tasks + 1]);
    if (!meter_allocated(meter, arena)) return false;
    for (uint32_t k = 0; k < count; k++) {
        uint32_t column = columns.at ? columns.at[k] : k;
        List tasks = column_tasks(matrix, column);
        for (uint32_t i = 0; i < tasks.count; i++) entry[start[tasks.at[i] + 1]++] = column;
        if (!meter_tick(meter, 2 * (uint64_t)tasks.count)) return false;
    }
    *index = (TaskIndex){start, entry};
    return true;
}
