#include "solver/model/row_rules.h"

#include "solver/base/simd.h"
#include "solver/tuning.h"

/* What the columns give one row. */
typedef struct {
    long double least, most;
    double squares, count;
    bool fractional;
} RowReach;

void rules_join_column(Rules *rules, const isud_problem *problem, uint32_t column) {
    Matrix *rows = &rules->rows;
    List tasks = column_tasks(&problem->matrix, column);
    isud_uses uses = isud_column_uses(problem, column);
    size_t at = rows->start[column];
    for (uint32_t i = 0; i < tasks.count; i++) {
        rows->entry[at] = tasks.at[i];
        rows->weight[at++] = 1;
    }
    for (uint32_t i = 0; i < uses.count; i++) {
        if (uses.weights[i] == 0) continue;
        rows->entry[at] = rules->tasks + uses.limits[i];
        rows->weight[at++] = uses.weights[i];
    }
    rows->start[column + 1] = at;
}

static void add_to_reach(RowReach *reach, double weight) {
    *(weight < 0 ? &reach->least : &reach->most) += weight;
    reach->squares += weight * weight;
    reach->count++;
    reach->fractional |= weight != floor(weight);
}

static bool join_rows(Rules *rules, RowReach *reach, uint32_t *taskless, Meter *meter) {
    const isud_problem *problem = meter->run->problem;
    double most = meter->run->cost_step.least_cost;
    for (uint32_t column = 0; column < rules->rows.columns; column++) {
        rules_join_column(rules, problem, column);
        List rows = column_tasks(&rules->rows, column);
        for (uint32_t i = 0; i < rows.count; i++)
            add_to_reach(&reach[rows.at[i]], column_weights(&rules->rows, column)[i]);
        if (!column_tasks(&problem->matrix, column).count)
            taskless[rules->taskless.count++] = column;
        most = larger(most, column_stake(problem, column));
        if (!meter_tick(meter, 10 * (uint64_t)rows.count)) return false;
    }
    rules->breach_cost = 4 * most;
    /* Late columns may give a limit any weight. */
    for (uint32_t row = rules->tasks; meter->run->is_open && row < rules->rows.tasks; row++)
        reach[row].fractional = true;
    return true;
}

static isud_limit effective_bounds(isud_limit given, const RowReach *reach) {
    isud_limit bounds = limit_with_tolerance(&given);
    if (!reach->fractional && isinf(bounds.under_cost)) bounds.min = ceil(bounds.min);
    if (!reach->fractional && isinf(bounds.over_cost)) bounds.max = floor(bounds.max);
    /* Rounding one side past a soft one would change that side's charges. */
    bool soft = !isinf(bounds.under_cost) || !isinf(bounds.over_cost);
    return soft && bounds.min > bounds.max ? limit_with_tolerance(&given) : bounds;
}

static void describe_row(Rules *rules, uint32_t row, const RowReach *reach, Run *run) {
    isud_limit *bounds = &rules->bounds[row];
    *bounds = effective_bounds(row_rule(run->problem, row), reach);
    bool is_task = row < rules->tasks;
    double typical = sqrt(reach->squares / larger(reach->count, 1)) / tuning.limit_weight;
    rules->scale[row] = is_task || typical < 1e-100 ? 1 : exp2(-round(log2(typical)));
    if (is_task)
        rules->exact_tasks &=
            bounds->min == 1 && isinf(bounds->under_cost) && isinf(bounds->over_cost);
    if (bounds->min > bounds->max ||
        ((double)reach->most < bounds->min && isinf(bounds->under_cost)) ||
        ((double)reach->least > bounds->max && isinf(bounds->over_cost)))
        incumbent_raise_bound(run, INFINITY);
}

bool rules_build(Rules *rules, Arena *arena, Meter *meter) {
    const isud_problem *problem = meter->run->problem;
    const Matrix *matrix = &problem->matrix;
    size_t entries = meter->run->is_open
                         ? problem->matrix_capacities.entry + problem->use_capacities.entry
                         : matrix_nonzeros(matrix) + isud_use_count(problem);
    uint32_t count = problem_rows(problem), *taskless = TAKE_RAW(arena, uint32_t, matrix->columns);
    *rules =
        (Rules){.rows = {count, matrix->columns, .cost = matrix->cost}, .tasks = matrix->tasks};
    rules->rows.start = TAKE(arena, size_t, (size_t)meter->run->most_columns + 1);
    rules->rows.entry = TAKE_RAW(arena, uint32_t, entries);
    rules->rows.weight = TAKE_RAW(arena, double, entries);
    rules->bounds = TAKE_RAW(arena, isud_limit, count);
    rules->scale = TAKE_RAW(arena, double, count);
    rules->taskless.at = taskless;
    RowReach *reach = TAKE(arena, RowReach, count);
    if (!meter_allocated(meter, arena) || !join_rows(rules, reach, taskless, meter)) return false;
    rules->exact_tasks = rules->tasks && !rules->taskless.count;
    for (uint32_t row = 0; row < count; row++) describe_row(rules, row, &reach[row], meter->run);
    return !run_stopping(meter->run);
}

double rules_add_column(const Rules *rules, uint32_t column, double sign, uint32_t first,
                        uint32_t end, double *sums) {
    List rows = column_tasks(&rules->rows, column);
    const double *weight = column_weights(&rules->rows, column);
    double change = 0;
    for (uint32_t i = 0; i < rows.count; i++) {
        uint32_t row = rows.at[i];
        if (row < first || row >= end) continue;
        double before = row_charge(rules, row, sums[row]);
        change += row_charge(rules, row, sums[row] += sign * weight[i]) - before;
    }
    return change;
}
