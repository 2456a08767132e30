/* The complementary problem (Zaghrouti et al. 2014, section 3.2): the cheapest mix of columns that
 * covers each cluster evenly. Its columns are numbered as in its tableau. */
#ifndef SOLVER_ISUD_COMPLEMENTARY_H
#define SOLVER_ISUD_COMPLEMENTARY_H

#include "solver/base/sort.h"
#include "solver/isud/tableau.h"
#include "solver/lp/lpi.h"

typedef struct {
    Partition *partition;
    Tableau tableau;
    bool *banned;
    double *reduced; /* under the last duals, rounded down */

    /* After CP_DIRECTION: its columns, the largest values first, and the same in the pool. */
    uint32_t *direction, *direction_in_pool;
    uint32_t direction_size;

    /* Private. The LP holds only the columns that were priced in. */
    Lp *lp;
    uint32_t *position, *loaded, loaded_count;
    double scale, *base; /* the LP sees the costs reduced by `base`, and scaled */
    double *duals, *least;
    Ranked *ranked;
    Arena arena;
} Complementary;

typedef enum {
    CP_DIRECTION, /* one of negative reduced cost */
    CP_NOTHING,   /* the LP found none; only cp_least_change can tell that there is none */
    CP_UNFINISHED
} CpStatus;

/* Over the pool's `columns`. False when the run is stopping; free it either way. */
bool cp_init(Complementary *cp, Partition *partition, List columns);
void cp_free(Complementary *cp);
void cp_ban(Complementary *cp, uint32_t column, bool banned);
CpStatus cp_solve(Complementary *cp, uint64_t work_limit);
/* Enters the direction if its columns are disjoint and improve the plan, and then bans the columns
 * that meet them: the rest of the LP still holds. */
bool cp_enter_direction(Complementary *cp);
/* A lower bound on the change in cost by any exchange of columns that are not banned. It holds
 * whatever the LP's tolerances did. Also refreshes `reduced`. */
double cp_least_change(Complementary *cp);
/* After cp_least_change: magnifies what the last duals leave of the costs. That lets the LP see a
 * gain of 1 among costs of 1e12. False if there is nothing to see. */
bool cp_sharpen(Complementary *cp);

static inline List cp_tasks(const Complementary *cp, uint32_t column) {
    return pool_tasks(cp->partition->pool, cp->tableau.origin[column]);
}

#endif
