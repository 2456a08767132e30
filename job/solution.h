/* A plan in the user's terms, and its JSON view. */
#ifndef JOB_SOLUTION_H
#define JOB_SOLUTION_H

#include "job/constraints.h"

/* All zeros is empty. */
typedef struct {
    Indices columns; /* ascending; no task has more of them than it may */

    /* The rest follows from the columns. */
    Indices uncovered, overcovered; /* ascending, with a task once for each unit */
    Buffer sums;                    /* a double for each limit */
    uint32_t missing;               /* the first uncovered task that has no price, or NO_INDEX */
    uint32_t broken;                /* the first hard limit that is broken, or NO_INDEX */
    uint32_t changes;               /* how many of the columns are not in the baseline */
    bool changes_too_much;          /* for max_changes */
    double cost;                    /* of the columns, with the problem's constant */
    double objective;               /* with all the prices and the change penalties too */
} Solution;

static inline bool solution_is_feasible(const Solution *solution) {
    return solution->missing == NO_INDEX && solution->broken == NO_INDEX &&
           !solution->changes_too_much;
}

static inline double solution_sum(const Solution *solution, uint32_t limit) {
    return BUFFER_ITEMS(&solution->sums, double)[limit];
}

/* Each counts once, however many columns it lacks. */
uint32_t solution_uncovered_tasks(const Solution *solution);

/* Both are false without memory. This one works out the rest from `columns`. */
bool solution_evaluate(Solution *solution, const Problem *problem);
/* Where a search begins: the locked columns, and those of the initial solution that fit beside
 * them. */
bool solution_start(Solution *solution, const Problem *problem);
void solution_free(Solution *solution);

/* Lists the columns that are in every plan: the locked ones, and those of the start that the
 * problem's kind fixes. False without memory. */
bool problem_fixed_columns(const Problem *problem, Indices *ascending);

/* Opens the next object of a JSON list, with the id and price of a task that is uncovered, or else
 * overcovered. */
void solution_open_task(Buffer *out, const Problem *problem, uint32_t task, bool uncovered);
/* As the member "limits". */
void solution_write_sums(Buffer *out, const Problem *problem, const Solution *solution);
void solution_write(Buffer *out, const Problem *problem, const Solution *solution, int64_t seq,
                    const char *source, double elapsed);

#endif
