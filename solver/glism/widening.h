/* The tables that are searched, one after another. Each has twice the columns of the last, those of
 * least reduced cost, so that the tree that ends the proof starts with a good upper bound. */
#ifndef SOLVER_GLISM_WIDENING_H
#define SOLVER_GLISM_WIDENING_H

#include "solver/base/sort.h"
#include "solver/glism/table.h"

typedef struct {
    Core whole; /* with its costs reduced by the best duals found */
    GlismTable table;

    /* Private. */
    Core core;
    double bound;   /* on the cost of a plan in `whole` */
    double outside; /* on the cost of a plan with a column that the table lacks */
    size_t wanted;
    uint32_t *columns, *plan;
    bool *in_start;
    Ranked *ranked;
    Arena arena;
} Widening;

/* False when the run is stopping; free it either way. */
bool widening_init(Widening *widening, Meter *meter);
void widening_free(Widening *widening);
/* Takes the last table as searched to the end, raises the run's bound, and makes the next. False
 * when the run is stopping, as it is once the last table held every column that matters. */
bool widening_next(Widening *widening, Meter *meter);

#endif
