#include "job/coverage.h"

#include <stdlib.h>

bool *coverage_of(const isud_problem *model, const Indices *columns) {
    bool *covered = calloc(isud_task_count(model), sizeof *covered);
    uint32_t total = columns ? columns->count : isud_column_count(model);
    for (uint32_t k = 0; covered && k < total; k++) {
        uint32_t count;
        const uint32_t *tasks = isud_column_tasks(model, columns ? columns->items[k] : k, &count);
        for (uint32_t i = 0; i < count; i++) covered[tasks[i]] = true;
    }
    return covered;
}

bool coverage_overlaps(const isud_problem *model, const bool *covered, uint32_t column) {
    uint32_t count;
    const uint32_t *tasks = isud_column_tasks(model, column, &count);
    for (uint32_t i = 0; i < count; i++)
        if (covered[tasks[i]]) return true;
    return false;
}

bool coverage_uncovered(const isud_problem *model, const bool *covered, Indices *tasks) {
    tasks->count = 0;
    for (uint32_t task = 0; task < isud_task_count(model); task++)
        if (!covered[task] && !indices_add(tasks, task)) return false;
    return true;
}
