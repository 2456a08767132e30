/* A plan under covering rules and limits: its columns, and the sum of each row. It never has more
 * columns on a task than may be there, but it may break the other hard rules. */
#ifndef SOLVER_MODEL_SELECTION_H
#define SOLVER_MODEL_SELECTION_H

#include "solver/base/sort.h"
#include "solver/model/pool.h"

typedef struct {
    const Pool *pool;
    Meter *meter;
    uint32_t *columns, count; /* ascending */
    bool *chosen;             /* by column */
    bool *loose;              /* by column: chosen, and free to leave in the move under way */
    double *sums;             /* by row */
    double objective;         /* with the charges for what is broken */
    uint32_t broken;          /* rows */
    const double *duals;      /* by row, or NULL: a guide to which parts to take */

    /* Private. */
    bool *wanted;
    long double *measured;
    double *trial; /* by row */
    uint32_t *parent, *part_of;
    struct Change *changes;
    struct Part *parts;
    Ranked *ranked;
    uint32_t change_count, part_count;
} Selection;

/* False without memory. */
bool selection_init(Selection *selection, const Pool *pool, List columns, Arena *arena,
                    Meter *meter);

/* Lets all the plan's columns leave, or none. */
void selection_loosen_all(Selection *selection, bool loose);
/* Writes the rows' sums without the loose columns, and returns the cost of the others. */
double selection_without_loose(const Selection *selection, double *sums);

typedef struct {
    double all, taken; /* what the parts add to the plan's cost */
    bool changed;
} PartChanges;

/* Compares the plan with the one that has `columns` in place of the loose ones, and of any others
 * that `cluster_of` and `column_of` show to be in their way. Only the limits link the parts of the
 * difference. It takes a set of them that adds at most `most` for each; to `end_complete`, one that
 * breaks no hard rule. What enters is loose. */
PartChanges selection_take_parts(Selection *selection, List columns, const uint32_t *cluster_of,
                                 const uint32_t *column_of, double most, bool end_complete);

#endif
