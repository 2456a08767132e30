/* A problem's covering rules and limits, as a search sees them. Tasks and limits alike are rows,
 * whose sums have bounds and prices. */
#ifndef SOLVER_MODEL_ROW_RULES_H
#define SOLVER_MODEL_ROW_RULES_H

#include "solver/model/run.h"

#include <math.h>

typedef struct {
    Matrix rows;        /* each column with its tasks and then its uses; no demands and no slacks */
    uint32_t tasks;     /* the first rows */
    isud_limit *bounds; /* by row; a hard side is exactly the last sum that it allows */
    double *scale;      /* by row: a power of two that brings its weights to about 1 */
    double breach_cost; /* what a search pays for breaking a hard side by one such weight */
    bool exact_tasks;   /* every plan is a partition, so only the limits are new */
    List taskless;      /* columns */
} Rules;

/* Proves the run infeasible if some row cannot reach its bounds. False when the run is stopping. */
bool rules_build(Rules *rules, Arena *arena, Meter *meter);
/* Gives `rows` the column, which follows the last that it has. */
void rules_join_column(Rules *rules, const isud_problem *problem, uint32_t column);

static inline bool row_is_broken(const Rules *rules, uint32_t row, double sum) {
    const isud_limit *bounds = &rules->bounds[row];
    return (sum < bounds->min && isinf(bounds->under_cost)) ||
           (sum > bounds->max && isinf(bounds->over_cost));
}

/* Whether the task can take no further column. */
static inline bool task_is_full(const Rules *rules, uint32_t task, double sum) {
    return sum >= rules->bounds[task].max && isinf(rules->bounds[task].over_cost);
}

/* What the sum costs a search. Even the least breach of a hard limit costs more than a column. */
static inline double row_charge(const Rules *rules, uint32_t row, double sum) {
    const isud_limit *bounds = &rules->bounds[row];
    if (sum >= bounds->min && sum <= bounds->max) return 0;
    double price = sum < bounds->min ? bounds->under_cost : bounds->over_cost;
    double excess = sum < bounds->min ? bounds->min - sum : sum - bounds->max;
    if (!isinf(price)) return price * excess;
    return rules->breach_cost * (excess * rules->scale[row] + (row < rules->tasks ? 0 : 0.5));
}

/* Adds the column to `sums` with this sign, on the rows from `first` up to `end`. Returns what that
 * adds to their charges. */
double rules_add_column(const Rules *rules, uint32_t column, double sign, uint32_t first,
                        uint32_t end, double *sums);

#endif
