/* Makes a weighted core from a problem with rules, of which a part may be settled already.
 *
 * Its rows are limits, then tasks that may have several columns, then tasks that take exactly one
 * more. A row whose price is the same for any choice of the columns is folded into their costs. The
 * others get slacks for their priced sides, so that each is an equation. */
#ifndef SOLVER_EXACT_RESIDUAL_H
#define SOLVER_EXACT_RESIDUAL_H

#include "solver/exact/core.h"

typedef struct {
    const double *sums; /* by row: of the settled columns; NULL if there are none */
    double cost;        /* of those columns */
    List columns;       /* to choose from; none holds a task that is full */
    bool elastic;       /* a hard side may be broken, at the search's charge */
    /* By row: to reduce the costs by. Afterwards these are the ones that were used. */
    double *duals;
    uint32_t *core_row; /* by row, written unless NULL: its number in the core, or NONE */

    /* Unless these are 0, the core has room for further columns, which may hold any task that is
     * not full and use any limit. It is then only good for the method of multipliers. */
    size_t spare_columns, spare_entries;
} Residual;

/* The core's first columns are residual->columns. False when the run is stopping; free the core
 * either way. */
bool core_from_residual(Core *core, const Pool *pool, const Residual *residual, Meter *meter);

#endif
