#include "job/coverage.h"

#include <inttypes.h>
#include <stdlib.h>

void coverage_add(const isud_problem *model, uint32_t *held, uint32_t column) {
    uint32_t count;
    const uint32_t *tasks = isud_column_tasks(model, column, &count);
    for (uint32_t i = 0; i < count; i++) held[tasks[i]]++;
}

uint32_t *coverage_of(const isud_problem *model, const Indices *columns) {
    uint32_t *held = calloc((size_t)isud_task_count(model) + 1, sizeof *held);
    uint32_t total = columns ? columns->count : isud_column_count(model);
    for (uint32_t k = 0; held && k < total; k++)
        coverage_add(model, held, columns ? columns->items[k] : k);
    return held;
}

bool coverage_is_full(const Problem *problem, const uint32_t *held, uint32_t task) {
    if (!held[task] && !problem->task_rules.size) return false;
    TaskRule rule = task_rule(problem, task);
    return held[task] >= rule.demand && isnan(rule.overcover_cost);
}

uint32_t coverage_full_task(const Problem *problem, const uint32_t *held, uint32_t column) {
    uint32_t count;
    const uint32_t *tasks = isud_column_tasks(problem->model, column, &count);
    for (uint32_t i = 0; i < count; i++)
        if (coverage_is_full(problem, held, tasks[i])) return tasks[i];
    return NO_INDEX;
}

static uint32_t first_holder(const Problem *problem, const Indices *plan, uint32_t task) {
    for (uint32_t k = 0; k < plan->count; k++) {
        GivenTasks tasks = problem_given_tasks(problem, plan->items[k]);
        for (uint32_t i = 0; i < tasks.count; i++)
            if (tasks.ascending[i] == task) return plan->items[k];
    }
    return NO_INDEX;
}

bool coverage_admit(const Problem *problem, uint32_t *held, const Indices *plan, uint32_t column,
                    Fault *fault) {
    uint32_t full = coverage_full_task(problem, held, column);
    if (full == NO_INDEX) {
        coverage_add(problem->model, held, column);
        return true;
    }
    NumberText rooms[3];
    Slice id = names_get(&problem->columns, column, &rooms[0]);
    Slice task = names_get(&problem->tasks, full, &rooms[1]);
    if (held[full] != 1)
        return fail(fault, FAULT_OVERLAPPING_COLUMNS,
                    "the plan's column " QUOTED " is one more on task " QUOTED
                    " than its demand of %" PRIu32,
                    QUOTE(id), QUOTE(task), held[full]);
    Slice other = names_get(&problem->columns, first_holder(problem, plan, full), &rooms[2]);
    return fail(fault, FAULT_OVERLAPPING_COLUMNS,
                "the plan's columns " QUOTED " and " QUOTED " both cover task " QUOTED,
                QUOTE(other), QUOTE(id), QUOTE(task));
}
