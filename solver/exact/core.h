/* A set partitioning problem cut out of the pool: some of its tasks and columns, renumbered, with
 * costs reduced by duals. A solution of the core, with the `fixed` columns, costs at least `offset`
 * plus its cost in the core, and more only by rounding.
 *
 * Under rules the matrix is weighted: see residual.h. Its last rows are still tasks to be covered
 * exactly once, and whatever reasons about conflicts looks at those alone, in core_tasks. */
#ifndef SOLVER_EXACT_CORE_H
#define SOLVER_EXACT_CORE_H

#include "solver/model/pool.h"

typedef struct {
    Matrix matrix;
    uint32_t *origin; /* by column: the pool's, or NONE for the slack of a cut */
    uint32_t *fixed;  /* the pool's columns that are part of every solution */
    uint32_t fixed_count;
    double offset;

    /* If it is weighted. */
    uint32_t other_rows;   /* those that come before the exact tasks */
    Matrix exact;          /* the same columns on the exact tasks, which are numbered from 0 */
    bool is_neighbourhood; /* nothing is proven on it */
    double *own_cost;      /* by column: without the duals */
    Arena arena;
} Core;

static inline const Matrix *core_tasks(const Core *core) {
    return core->matrix.weight ? &core->exact : &core->matrix;
}

/* For building a core: the first makes room, and the last ends a weighted one. */
bool core_allocate(Core *core, size_t columns, size_t nonzeros, size_t fixed, bool weighted,
                   Meter *meter);
bool core_list_tasks(Core *core, Meter *meter);

/* `tasks` ascend, and hold all of `columns`. The duals are snapped, and `reduced` is by the pool's
 * column. Like the next two, it returns false when the run is stopping, and leaves a core to free.
 */
bool core_from_pool(Core *core, const Pool *pool, List tasks, List columns, const double *duals,
                    const double *reduced, Meter *meter);

typedef struct {
    List columns;         /* that stay, in their new order */
    List fixed;           /* that join `fixed`; none if the core is weighted */
    const bool *drop;     /* by task of core_tasks, or NULL; each column must keep a task */
    const double *cost;   /* by column, or NULL to keep the costs */
    double offset_change; /* besides the newly fixed columns' costs */
} CoreEdit;

bool core_derive(Core *core, const Core *from, const CoreEdit *edit, Meter *meter);
bool core_edit(Core *core, const CoreEdit *edit, Meter *meter);
/* Reduces the costs by `duals`, and keeps the columns that can be in a solution within `target`.
 * The duals' bound on the whole is returned, or -INFINITY if the run is stopping. */
double core_reprice(Core *core, const Core *from, double *duals, double target, Meter *meter);
/* Copies `from` with `count` more tasks, each with a slack column. `holders` has the other columns
 * of each, as a bitset of `words`. */
bool core_add_tasks(Core *core, const Core *from, const uint64_t *holders, size_t words,
                    uint32_t count, Meter *meter);
/* Makes a core of its own from some columns, whose tasks `number` maps to 0 up to `tasks`. Its
 * origins are the columns of `from`, which must not be artificial. Its costs are the problem's own,
 * so that its solutions can be compared without the rounding in reduced costs. */
bool core_cut_out(Core *core, const Core *from, List columns, const uint32_t *number,
                  uint32_t tasks, Meter *meter);
void core_free(Core *core);

/* From the cost of a whole solution to a cost in the core, and back; both err on the safe side. */
double core_cutoff(const Core *core, double target);
double core_bound(const Core *core, double bound);

#endif
