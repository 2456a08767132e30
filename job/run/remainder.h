/* What is left to decide once the fixed columns (problem_fixed_columns) are chosen. The problem's
 * tasks and then its crews are numbered together here, as "items". */
#ifndef JOB_RUN_REMAINDER_H
#define JOB_RUN_REMAINDER_H

#include "job/constraints.h"

/* In place of a row. A column that holds an item which is FILLED is in no plan. One that is IGNORED
 * is just left out of the column. */
#define ITEM_FILLED NO_INDEX
#define ITEM_IGNORED (NO_INDEX - 1)

/* All zeros may be freed. */
typedef struct {
    const Problem *problem;
    Indices fixed;          /* ascending */
    uint32_t *held;         /* by task: how many fixed columns hold it */
    uint32_t *rows;         /* by item */
    Indices items;          /* by row, ascending */
    uint32_t item_count;    /* with those that have no row */
    long double *used;      /* by limit, by the fixed columns and the crews with no row */
    uint32_t changes;       /* how many of them are not in the baseline */
    long double fixed_cost; /* with the penalties, and the prices of the tasks that have no row */
} Remainder;

/* False without memory. Whether or not it succeeds, remainder_free undoes it. */
bool remainder_init(Remainder *remainder, const Problem *problem);
void remainder_free(Remainder *remainder);

/* Whether a column that is not fixed can be in a plan. `crew` may be NO_INDEX. */
bool remainder_admits(const Remainder *remainder, const uint32_t *items, uint32_t count,
                      uint32_t crew);
/* What a row still asks for. A crew's is like a task's. */
TaskRule remainder_rule(const Remainder *remainder, uint32_t row);
/* The limit's bounds on the sum over the other columns. */
isud_limit remainder_limit(const Remainder *remainder, uint32_t limit);

#endif
