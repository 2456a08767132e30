/* Definition 2: what is left of the table once some columns are set to one and others to zero. */
#ifndef SOLVER_GLISM_SUBPROBLEM_H
#define SOLVER_GLISM_SUBPROBLEM_H

#include "solver/glism/table.h"

typedef struct {
    const GlismTable *table;
    uint32_t *columns, count; /* crossing a column out moves it behind these */
    List tasks;               /* those still to cover */
    int64_t budget;           /* the most that covering them may cost in a better plan */

    /* Left by subproblem_tighten. */
    uint32_t *choices; /* by task: its columns */
    int64_t *excess;   /* by place in `columns`: what the column adds to the bound */
    int64_t room;      /* the budget less the bound */

    /* Private. */
    int64_t *share, *next_share;
} GlismSubproblem;

/* Makes room for any subproblem of that size. Check the arena afterwards. */
void subproblem_reserve(GlismSubproblem *subproblem, uint32_t tasks, uint32_t columns,
                        Arena *arena);
/* Crosses out the columns that are in no plan within the budget. False if there is no such plan, or
 * the run is stopping. */
bool subproblem_tighten(GlismSubproblem *subproblem, Meter *meter);

#endif
