#include "solver/model/problem.h"

#include "solver/base/arena.h"
#include "solver/base/sort.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Columns, and an artificial column for each task, are numbered together in 32 bits. */
#define MAX_COUNT (1U << 30)

isud_problem *isud_problem_new(void) {
    isud_problem *problem = calloc(1, sizeof *problem);
    if (!problem) return NULL;
    problem->matrix.start = calloc(1, sizeof *problem->matrix.start);
    if (!problem->matrix.start) {
        free(problem);
        return NULL;
    }
    return problem;
}

void isud_problem_free(isud_problem *problem) {
    if (!problem) return;
    free(problem->matrix.start);
    free(problem->matrix.entry);
    free(problem->matrix.cost);
    free(problem);
}

static bool make_room(isud_problem *problem, uint32_t count) {
    Matrix *matrix = &problem->matrix;
    size_t columns = (size_t)matrix->columns + 1, nonzeros = matrix_nonzeros(matrix) + count;
    size_t *start =
        array_reserve(matrix->start, &problem->start_capacity, columns + 1, sizeof *start);
    if (start) matrix->start = start;
    double *cost = array_reserve(matrix->cost, &problem->cost_capacity, columns, sizeof *cost);
    if (cost) matrix->cost = cost;
    uint32_t *entry =
        array_reserve(matrix->entry, &problem->entry_capacity, nonzeros, sizeof *entry);
    if (entry) matrix->entry = entry;
    return start && cost && entry;
}

static bool strictly_ascending(const uint32_t *tasks, uint32_t count) {
    bool ascending = true;
    for (uint32_t k = 1; k < count; k++) ascending &= tasks[k - 1] < tasks[k];
    return ascending;
}

isud_error isud_add_column(isud_problem *problem, double cost, const uint32_t *tasks,
                           uint32_t count) {
    Matrix *matrix = &problem->matrix;
    if (!(fabs(cost) <= ISUD_MAX_COST)) return ISUD_BAD_COST;
    if (count == 0) return ISUD_EMPTY_COLUMN;
    if (matrix->columns == MAX_COUNT) return ISUD_BAD_ARGUMENT;
    if (!make_room(problem, count)) return ISUD_NO_MEMORY;
    size_t at = matrix_nonzeros(matrix);
    uint32_t *stored = memcpy(matrix->entry + at, tasks, count * sizeof *tasks);
    if (!strictly_ascending(tasks, count)) {
        sort_indices(stored, count);
        if (!strictly_ascending(stored, count)) return ISUD_REPEATED_TASK;
    }
    uint32_t last = stored[count - 1];
    if (last >= MAX_COUNT) return ISUD_BAD_ARGUMENT;
    if (last >= matrix->tasks) matrix->tasks = last + 1;
    matrix->cost[matrix->columns++] = cost;
    matrix->start[matrix->columns] = at + count;
    return ISUD_OK;
}

isud_error isud_require_tasks(isud_problem *problem, uint32_t count) {
    if (count > MAX_COUNT) return ISUD_BAD_ARGUMENT;
    if (count > problem->matrix.tasks) problem->matrix.tasks = count;
    return ISUD_OK;
}

uint32_t isud_task_count(const isud_problem *problem) { return problem->matrix.tasks; }
uint32_t isud_column_count(const isud_problem *problem) { return problem->matrix.columns; }
size_t isud_nonzero_count(const isud_problem *problem) { return matrix_nonzeros(&problem->matrix); }

double isud_column_cost(const isud_problem *problem, uint32_t column) {
    return problem->matrix.cost[column];
}

const uint32_t *isud_column_tasks(const isud_problem *problem, uint32_t column, uint32_t *count) {
    List tasks = column_tasks(&problem->matrix, column);
    *count = tasks.count;
    return tasks.at;
}

/* holder[task] becomes the position in the plan, counted from 1, of the column that covers it. */
static isud_error lay_out(const Matrix *matrix, List plan, uint32_t *holder,
                          isud_plan_report *report) {
    long double cost = 0;
    for (uint32_t k = 0; k < plan.count; k++) {
        if (plan.at[k] >= matrix->columns) {
            report->first = k;
            return ISUD_UNKNOWN_COLUMN;
        }
        List tasks = column_tasks(matrix, plan.at[k]);
        for (uint32_t i = 0; i < tasks.count; i++) {
            uint32_t task = tasks.at[i];
            if (holder[task]) {
                *report = (isud_plan_report){.task = task, .first = holder[task] - 1, .second = k};
                return ISUD_OVERLAP;
            }
            holder[task] = k + 1;
        }
        cost += matrix->cost[plan.at[k]];
    }
    report->cost = (double)cost;
    for (uint32_t task = 0; task < matrix->tasks; task++)
        if (!holder[task] && report->uncovered++ == 0) report->task = task;
    return ISUD_OK;
}

isud_error isud_check_plan(const isud_problem *problem, const uint32_t *columns, uint32_t count,
                           isud_plan_report *report) {
    *report = (isud_plan_report){0};
    uint32_t *holder = calloc((size_t)problem->matrix.tasks + 1, sizeof *holder);
    if (!holder) return ISUD_NO_MEMORY;
    isud_error error = lay_out(&problem->matrix, (List){columns, count}, holder, report);
    free(holder);
    return error;
}
