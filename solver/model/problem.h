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
    Matrix uses; /* weights by limit, up to the last column that has any; no costs */
    Capacities matrix_capacities, use_capacities;
    LimitList task_rules, limits; /* up to the last that was set */
    bool has_rules;
};

static inline uint32_t problem_rows(const isud_problem *problem) {
    return problem->matrix.tasks + problem->uses.tasks;
}

/* A problem with the same rows and no columns. NULL without memory. */
isud_problem *problem_copy_rules(const isud_problem *from);
isud_error problem_copy_column(isud_problem *problem, const isud_problem *from, uint32_t column);
/* Keeps the rows, and the memory. */
static inline void problem_drop_columns(isud_problem *problem) {
    problem->matrix.columns = problem->uses.columns = 0;
}

isud_limit row_rule(const isud_problem *problem, uint32_t row);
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
