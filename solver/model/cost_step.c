#include "solver/model/cost_step.h"

#include "solver/base/simd.h"

#include <math.h>

enum { MAX_DECIMALS = 6 };

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    while (a) {
        uint64_t rest = b % a;
        b = a;
        a = rest;
    }
    return b;
}

/* Of the terms that a plan's cost can be made of. */
typedef struct {
    double scale;
    bool whole;       /* all of them are, times `scale` */
    uint64_t divisor; /* of those whole numbers */
} Terms;

static inline void add_term(Terms *terms, double term) {
    double scaled = fabs(term) * terms->scale;
    if (!terms->whole || !isfinite(scaled)) return;
    uint64_t whole = (uint64_t)(scaled + 0.5);
    terms->whole = fabs(scaled - (double)whole) <= (terms->scale > 1 ? scaled * 0x1p-51 : 0);
    if (terms->divisor != 1) terms->divisor = common_divisor(terms->divisor, whole);
}

/* A hard side or an absent one gives no finite term. */
static void add_prices(Terms *terms, const isud_problem *problem) {
    const Matrix *uses = &problem->uses;
    uint32_t tasks = problem->matrix.tasks;
    for (uint32_t row = 0; row < problem_rows(problem); row++) {
        isud_limit rule = row_rule(problem, row);
        add_term(terms, rule.under_cost * (row < tasks ? 1 : rule.min));
        add_term(terms, rule.over_cost * (row < tasks ? 1 : rule.max));
    }
    for (size_t at = 0; at < isud_use_count(problem); at++) {
        isud_limit rule = row_rule(problem, tasks + uses->entry[at]);
        add_term(terms, rule.under_cost * uses->weight[at]);
        add_term(terms, rule.over_cost * uses->weight[at]);
    }
}

/* The greatest common divisor of the terms times `scale`, or 0 unless they are all whole. */
static uint64_t whole_divisor(const isud_problem *problem, double scale) {
    const Matrix *matrix = &problem->matrix;
    Terms terms = {scale, true, 0};
    for (uint32_t column = 0; terms.whole && column < matrix->columns; column++)
        add_term(&terms, matrix->cost[column]);
    if (problem->has_rules) add_prices(&terms, problem);
    return !terms.whole ? 0 : terms.divisor ? terms.divisor : 1;
}

static double finite_size(double number) { return isfinite(number) ? fabs(number) : 0; }

static double highest_price(const isud_problem *problem, uint32_t row) {
    isud_limit rule = row_rule(problem, row);
    return larger(finite_size(rule.under_cost), finite_size(rule.over_cost));
}

double column_stake(const isud_problem *problem, uint32_t column) {
    List tasks = column_tasks(&problem->matrix, column);
    isud_uses uses = isud_column_uses(problem, column);
    double stake = fabs(problem->matrix.cost[column]);
    for (uint32_t i = 0; i < tasks.count; i++) stake += highest_price(problem, tasks.at[i]);
    for (uint32_t i = 0; i < uses.count; i++)
        stake +=
            fabs(uses.weights[i]) * highest_price(problem, problem->matrix.tasks + uses.limits[i]);
    return stake;
}

/* With rules, any number of columns may be chosen. */
static double total_stake(const isud_problem *problem) {
    double total = 0;
    for (uint32_t column = 0; column < problem->matrix.columns; column++)
        total += column_stake(problem, column);
    for (uint32_t row = 0; row < problem_rows(problem); row++) {
        isud_limit rule = row_rule(problem, row);
        total += highest_price(problem, row) * (1 + finite_size(rule.min) + finite_size(rule.max));
    }
    return total;
}

/* Returns the greatest size of a cost. */
static double measure_sizes(const Matrix *matrix, CostStep *cost_step) {
    double most = 0, least = INFINITY;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        double size = fabs(matrix->cost[column]);
        most = larger(most, size);
        if (size > 0) least = smaller(least, size);
    }
    cost_step->least_cost = most > 0 ? least : 1;
    return most;
}

CostStep cost_step_of_open(const isud_problem *problem) {
    CostStep cost_step = {.ceiling = INFINITY};
    measure_sizes(&problem->matrix, &cost_step);
    return cost_step;
}

CostStep cost_step_measure(const isud_problem *problem) {
    const Matrix *matrix = &problem->matrix;
    CostStep cost_step = {0};
    double most = measure_sizes(matrix, &cost_step);
    double magnitude = problem->has_rules ? total_stake(problem) : most * matrix->tasks, scale = 1;
    cost_step.ceiling = 1.001 * magnitude + cost_step.least_cost;
    for (int decimals = 0; decimals <= MAX_DECIMALS; decimals++) {
        double noise = decimals || problem->has_rules ? magnitude * 0x1p-50 : 0;
        if (noise * scale > 0.25) break;
        uint64_t divisor = whole_divisor(problem, scale);
        if (divisor) {
            cost_step.size = (double)divisor / scale;
            cost_step.noise = noise;
            break;
        }
        scale *= 10;
    }
    return cost_step;
}

double cost_step_below(const CostStep *cost_step, double objective, double magnitude) {
    double least_gain = cost_step->size * (1 - 1e-6) - 2 * cost_step->noise;
    if (cost_step->size == 0)
        least_gain =
            larger(0x1p-48 * magnitude, smaller(1e-9 * (magnitude + cost_step->least_cost), 1e-7));
    return smaller(objective - least_gain, nextafter(objective, -INFINITY));
}

double cost_step_negligible(const CostStep *cost_step) {
    return 1e-4 * (cost_step->size > 0 ? cost_step->size : cost_step->least_cost);
}

double cost_step_round_up(const CostStep *cost_step, double bound) {
    if (cost_step->size == 0 || !isfinite(bound)) return bound;
    double steps = (bound - cost_step->noise) / cost_step->size;
    steps = ceil(steps - 1e-9 - 0x1p-51 * fabs(steps));
    return larger(bound, steps * cost_step->size - 2 * cost_step->noise + 0.0);
}
