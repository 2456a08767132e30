#ifndef SOLVER_MODEL_PROBLEM_H
#define SOLVER_MODEL_PROBLEM_H

#include "solver/isud.h"
#include "solver/model/matrix.h"

/* A matrix that columns are appended to. */
typedef struct {
    size_t start, entry, numbers;
} Capacities;

typedef struct {
    isud_limit *at;
    size_t count, capacity;
} LimitList;

/* Its rows are its tasks and then its limits. */
struct isud_problem {
    Matrix matrix;
    Matrix uses;  /* weights by limit, up to the last column that has any; no costs */
    Matrix notes; /* a generator's, as entries, up to the last column that has one */
    Capacities matrix_capacities, use_capacities, note_capacities;
    LimitList task_rules, limits; /* up to the last that was set */
    bool has_rules;
};

static inline uint32_t problem_rows(const isud_problem *problem) {
    return problem->matrix.tasks + problem->uses.tasks;
}

/* A problem with the same rows and no columns. NULL without memory. */
isud_problem *problem_copy_rules(const isud_problem *from);
isud_error problem_copy_column(isud_problem *problem, const isud_problem *from, uint32_t column);
/* For the last column. */
isud_error problem_add_note(isud_problem *problem, List note);
static inline List column_note(const isud_problem *problem, uint32_t column) {
    return column < problem->notes.columns ? column_tasks(&problem->notes, column) : (List){0};
}
/* Keeps the rows, and the memory. */
static inline void problem_drop_columns(isud_problem *problem) {
    problem->matrix.columns = problem->uses.columns = problem->notes.columns = 0;
}

/* Sizes of a problem's columns, in all. */
typedef struct {
    size_t columns, tasks, uses, notes;
} ColumnSizes;

ColumnSizes problem_sizes(const isud_problem *problem);
/* From here on columns come only by problem_append, up to `most` in all, and the arrays stay where
 * they are. So other threads may go on reading the earlier columns. False without memory. */
bool problem_reserve(isud_problem *problem, ColumnSizes most);
/* False if there is no room. */
bool problem_append(isud_problem *problem, const isud_problem *from, uint32_t column,
                    const ColumnSizes *most);

isud_limit row_rule(const isud_problem *problem, uint32_t row);
/* The duals are by row. */
double problem_reduced_cost(const isud_problem *problem, uint32_t column, const double *duals);
/* The nearest dual at which the row's slacks have no negative reduced cost. */
double allowed_dual(const isud_problem *problem, uint32_t row, double dual);
/* The bounds with the tolerance on their hard sides. */
isud_limit limit_with_tolerance(const isud_limit *limit);

typedef struct {
    double objective; /* without what breaks a hard side */
    double magnitude; /* the sizes of its terms, added up */
    uint32_t broken;  /* rows */
} PlanValue;

/* The last word on a plan, whose columns ascend. `sums` gets each row's. */
PlanValue plan_measure(const isud_problem *problem, List plan, long double *sums);

#endif
