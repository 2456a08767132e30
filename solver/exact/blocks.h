/* The independent blocks of a core. In one tree their gaps would multiply, so all but the largest
 * are solved one by one, and their best columns fixed. */
#ifndef SOLVER_EXACT_BLOCKS_H
#define SOLVER_EXACT_BLOCKS_H

#include "solver/exact/branch_and_bound.h"

typedef struct {
    uint32_t count; /* 0 unless there are several */

    /* Private. */
    Core *whole;
    uint32_t next;   /* the block in hand; they go by rising size */
    uint32_t *first; /* by block: where its columns start in `columns` */
    uint32_t *columns, *tasks, *number, *fixed, fixed_count;
    bool *drop, started;
    Core block;
    Tree tree;
    BranchAndBound bnb;
    Cutoff cutoff;
    Meter *meter;
    Arena arena;
} Blocks;

typedef enum { BLOCKS_FIXED, BLOCKS_INFEASIBLE, BLOCKS_PAUSED } BlocksResult;

/* Every task of the core must have a column. A weighted core is not split. False when the run is
 * stopping; free it either way. */
bool blocks_find(Blocks *blocks, Core *whole, Meter *meter);
void blocks_free(Blocks *blocks);
/* Goes on until the meter reads `work_limit`. After BLOCKS_FIXED, the core is its largest block. */
BlocksResult blocks_solve(Blocks *blocks, uint64_t work_limit);

#endif
