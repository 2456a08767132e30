/* The simplex tableau of a subproblem, held as the inverse of its basis. Pivots on ones keep the
 * determinant at 1 or -1, so every entry is a whole number and every basic value is 0 or 1. */
#ifndef SOLVER_GLISM_TABLEAU_H
#define SOLVER_GLISM_TABLEAU_H

#include "solver/glism/subproblem.h"

enum { MOST_ROWS = 2048 };

typedef struct {
    const GlismTable *table;
    List tasks;        /* one for each row */
    uint32_t *basic;   /* by row: a column, or NONE for an artificial variable */
    int32_t *value;    /* by row */
    int64_t *price;    /* by task: the basic costs times the inverse */
    int64_t objective; /* the sum of the prices */

    /* Private. */
    int32_t *inverse, *entering; /* the inverse is stored by columns, `stride` apart */
    uint32_t *row_of, *tied;
    size_t stride, capacity;
    bool outgrown; /* another pivot could overflow */
} IntegralTableau;

/* Check the arena afterwards, and free the tableau either way. */
void integral_init(IntegralTableau *tableau, uint32_t tasks, Arena *arena);
void integral_free(IntegralTableau *tableau);
/* Phase I: the basis of artificial variables, each of which costs more than the budget. For at most
 * MOST_ROWS tasks. False without memory. */
bool integral_reset(IntegralTableau *tableau, const GlismSubproblem *subproblem, Meter *meter);
/* Brings the column into the basis if the ratio test picks an entry of one. */
bool integral_pivot_on_one(IntegralTableau *tableau, uint32_t column, Meter *meter);

/* Property 1: every plan costs the objective plus the indicators of its columns. */
static inline int64_t integral_indicator(const IntegralTableau *tableau, uint32_t column) {
    List tasks = column_tasks(tableau->table->matrix, column);
    int64_t indicator = tableau->table->cost[column];
    for (uint32_t i = 0; i < tasks.count; i++) indicator -= tableau->price[tasks.at[i]];
    return indicator;
}

#endif
