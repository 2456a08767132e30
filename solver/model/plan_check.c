/* Checks and prices plans against the problem as it was given. */
#include "solver/model/problem.h"

#include "solver/base/bitset.h"

#include <math.h>
#include <stdlib.h>

isud_limit limit_with_tolerance(const isud_limit *limit) {
    isud_limit wider = *limit;
    if (isinf(limit->under_cost)) wider.min -= ISUD_LIMIT_TOLERANCE * fmax(1, fabs(limit->min));
    if (isinf(limit->over_cost)) wider.max += ISUD_LIMIT_TOLERANCE * fmax(1, fabs(limit->max));
    return wider;
}

double problem_reduced_cost(const isud_problem *problem, uint32_t column, const double *duals) {
    const Matrix *matrix = &problem->matrix, *uses = &problem->uses;
    double reduced = matrix->cost[column] - sum_over(column_tasks(matrix, column), duals);
    return column < uses->columns ? reduced - column_dot(uses, column, duals + matrix->tasks)
                                  : reduced;
}

double allowed_dual(const isud_problem *problem, uint32_t row, double dual) {
    isud_limit rule = row_rule(problem, row);
    return fmax(isinf(rule.max) ? 0 : -rule.over_cost,
                fmin(dual, isinf(rule.min) ? 0 : rule.under_cost));
}

double isud_limit_cost(const isud_limit *limit, double sum) {
    if (sum >= limit->min && sum <= limit->max) return 0;
    isud_limit wider = limit_with_tolerance(limit);
    if (sum < wider.min) return limit->under_cost * (limit->min - sum);
    return sum > wider.max ? limit->over_cost * (sum - limit->max) : 0;
}

PlanValue plan_measure(const isud_problem *problem, List plan, long double *sums) {
    const Matrix *matrix = &problem->matrix;
    PlanValue value = {0};
    long double objective = 0;
    for (uint32_t row = 0; row < problem_rows(problem); row++) sums[row] = 0;
    for (uint32_t k = 0; k < plan.count; k++) {
        List tasks = column_tasks(matrix, plan.at[k]);
        isud_uses uses = isud_column_uses(problem, plan.at[k]);
        for (uint32_t i = 0; i < tasks.count; i++) sums[tasks.at[i]]++;
        for (uint32_t i = 0; i < uses.count; i++)
            sums[matrix->tasks + uses.limits[i]] += uses.weights[i];
        objective += matrix->cost[plan.at[k]];
        value.magnitude += fabs(matrix->cost[plan.at[k]]);
    }
    for (uint32_t row = 0; row < problem_rows(problem); row++) {
        isud_limit rule = row_rule(problem, row);
        double sum = (double)sums[row], cost = isud_limit_cost(&rule, sum);
        value.broken += isinf(cost) != 0;
        if (cost == 0 || isinf(cost)) continue;
        objective += cost;
        value.magnitude +=
            fabs(cost) + fabs(sum * (sum < rule.min ? rule.under_cost : rule.over_cost));
    }
    value.objective = (double)objective;
    return value;
}

typedef struct {
    uint32_t count, latest; /* of the columns that hold a task; a position in the plan */
} Holders;

static isud_error add_holder(const isud_problem *problem, List tasks, uint32_t position,
                             Holders *holders, isud_plan_report *report) {
    for (uint32_t i = 0; i < tasks.count; i++) {
        uint32_t task = tasks.at[i];
        isud_limit rule = row_rule(problem, task);
        if (++holders[task].count > rule.max && isinf(rule.over_cost)) {
            uint32_t first = holders[task].count > 1 ? holders[task].latest : position;
            *report = (isud_plan_report){.task = task, .first = first, .second = position};
            return ISUD_OVERLAP;
        }
        holders[task].latest = position;
    }
    return ISUD_OK;
}

static isud_error fail_repeat(const Matrix *matrix, List plan, uint32_t position,
                              isud_plan_report *report) {
    List tasks = column_tasks(matrix, plan.at[position]);
    *report = (isud_plan_report){.task = tasks.count ? tasks.at[0] : 0, .second = position};
    while (plan.at[report->first] != plan.at[position]) report->first++;
    return ISUD_OVERLAP;
}

/* `seen` is NULL where any repeated column overlaps itself. */
static isud_error lay_out(const isud_problem *problem, List plan, Holders *holders, uint64_t *seen,
                          isud_plan_report *report) {
    const Matrix *matrix = &problem->matrix;
    long double cost = 0;
    for (uint32_t k = 0; k < plan.count; k++) {
        if (plan.at[k] >= matrix->columns) {
            report->first = k;
            return ISUD_UNKNOWN_COLUMN;
        }
        if (seen && bit_test(seen, plan.at[k])) return fail_repeat(matrix, plan, k, report);
        if (seen) bit_set(seen, plan.at[k]);
        isud_error error =
            add_holder(problem, column_tasks(matrix, plan.at[k]), k, holders, report);
        if (error) return error;
        cost += matrix->cost[plan.at[k]];
    }
    report->cost = (double)cost;
    for (uint32_t task = 0; task < matrix->tasks; task++) {
        isud_limit rule = row_rule(problem, task);
        if (holders[task].count < rule.min && isinf(rule.under_cost) && report->uncovered++ == 0)
            report->task = task;
    }
    return ISUD_OK;
}

isud_error isud_check_plan(const isud_problem *problem, const uint32_t *columns, uint32_t count,
                           isud_plan_report *report) {
    *report = (isud_plan_report){0};
    Holders *holders = calloc((size_t)problem->matrix.tasks + 1, sizeof *holders);
    uint64_t *seen = NULL;
    if (problem->has_rules) seen = calloc(bitset_words(problem->matrix.columns) + 1, sizeof *seen);
    isud_error error = holders && (seen || !problem->has_rules)
                           ? lay_out(problem, (List){columns, count}, holders, seen, report)
                           : ISUD_NO_MEMORY;
    free(holders);
    free(seen);
    return error;
}
