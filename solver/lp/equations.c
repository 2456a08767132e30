#include "solver/lp/equations.h"

#include <math.h>

static void open_column(Matrix *matrix, double cost) {
    matrix->cost[matrix->columns++] = cost;
    matrix->start[matrix->columns] = matrix->start[matrix->columns - 1];
}

static inline void add_entry(Matrix *matrix, uint32_t equation, double weight) {
    size_t at = matrix->start[matrix->columns]++;
    matrix->entry[at] = equation;
    matrix->weight[at] = weight;
}

static void add_slack(Matrix *matrix, uint32_t equation, double sign, double cost, double room) {
    if (room <= 0 || isinf(cost)) return;
    open_column(matrix, cost);
    add_entry(matrix, equation, sign);
    matrix->room[matrix->columns - 1] = fmin(room, NO_UPPER_BOUND);
}

/* The right-hand side is the upper bound, if there is one. */
static void add_slacks(Matrix *matrix, uint32_t equation, isud_limit rule, double scale) {
    bool has_min = isfinite(rule.min), has_max = isfinite(rule.max);
    matrix->demand[equation] = scale * (has_max ? rule.max : has_min ? rule.min : 0);
    if (has_max || !has_min) add_slack(matrix, equation, 1, 0, scale * (rule.max - rule.min));
    if (has_min) add_slack(matrix, equation, 1, rule.under_cost / scale, INFINITY);
    add_slack(matrix, equation, -1, has_max ? rule.over_cost / scale : 0, INFINITY);
}

static void add_all_slacks(Equations *e, const isud_problem *problem, double artificial_cost) {
    Matrix *matrix = &e->matrix;
    for (uint32_t row = 0; row < matrix->tasks; row++)
        add_slacks(matrix, row, row_rule(problem, row), e->scale[row]);
    e->first_artificial = matrix->columns;
    for (uint32_t row = 0; row < matrix->tasks; row++) {
        isud_limit rule = row_rule(problem, row);
        if (isfinite(rule.min) && isinf(rule.under_cost))
            add_slack(matrix, row, 1, artificial_cost, INFINITY);
        if (isfinite(rule.max) && isinf(rule.over_cost) && row >= problem->matrix.tasks)
            add_slack(matrix, row, -1, artificial_cost, INFINITY);
    }
}

/* So that a limit's typical weight is a task's. `counts` is scratch, by row. */
static void find_scales(Equations *e, const isud_problem *problem, double *counts) {
    const Matrix *uses = &problem->uses;
    for (size_t at = 0; at < isud_use_count(problem); at++) {
        e->scale[problem->matrix.tasks + uses->entry[at]] += uses->weight[at] * uses->weight[at];
        counts[problem->matrix.tasks + uses->entry[at]]++;
    }
    for (uint32_t row = 0; row < e->matrix.tasks; row++)
        e->scale[row] = e->scale[row] > 1e-200 ? sqrt(counts[row] / e->scale[row]) : 1;
}

bool equations_build(Equations *e, Meter *meter) {
    const isud_problem *problem = meter->run->problem;
    size_t rows = problem_rows(problem), columns = problem->matrix.columns + 3 * rows;
    size_t entries = matrix_nonzeros(&problem->matrix) + isud_use_count(problem) + 3 * rows;
    *e = (Equations){.matrix.tasks = (uint32_t)rows};
    Matrix *matrix = &e->matrix;
    matrix->start = TAKE(&e->arena, size_t, columns + 1);
    matrix->entry = TAKE_RAW(&e->arena, uint32_t, entries);
    matrix->weight = TAKE_RAW(&e->arena, double, entries);
    matrix->cost = TAKE_RAW(&e->arena, double, columns);
    matrix->room = TAKE(&e->arena, double, columns);
    matrix->demand = TAKE(&e->arena, double, rows);
    e->scale = TAKE(&e->arena, double, rows);
    if (!meter_allocated(meter, &e->arena)) return false;
    find_scales(e, problem, matrix->demand);
    double most = meter->run->cost_step.least_cost;
    for (uint32_t column = 0; column < problem->matrix.columns; column++) {
        List tasks = column_tasks(&problem->matrix, column);
        isud_uses uses = isud_column_uses(problem, column);
        open_column(matrix, problem->matrix.cost[column]);
        for (uint32_t i = 0; i < tasks.count; i++) add_entry(matrix, tasks.at[i], 1);
        for (uint32_t i = 0; i < uses.count; i++) {
            uint32_t row = problem->matrix.tasks + uses.limits[i];
            add_entry(matrix, row, uses.weights[i] * e->scale[row]);
        }
        most = fmax(most, column_stake(problem, column));
        if (!meter_tick(meter, 10 * (uint64_t)(tasks.count + uses.count))) return false;
    }
    add_all_slacks(e, problem, 4 * most);
    return true;
}

void equations_free(Equations *equations) { arena_free(&equations->arena); }
