/* Section 3: the global integral simplex method, a step at a time. */
#ifndef SOLVER_GLISM_GLOBAL_H
#define SOLVER_GLISM_GLOBAL_H

#include "solver/base/sort.h"
#include "solver/glism/branch.h"
#include "solver/glism/tableau.h"

enum {
    MEASURE_SUBPROBLEMS,
    MEASURE_LOCAL_OPTIMA,
    MEASURE_PIVOTS,
    MEASURE_FLAGS,
    MEASURE_FORCED,
    MEASURE_TASK_SPLITS,
    MEASURE_TREES,
    MEASURE_HANDOVERS,
    MEASURES
};

/* What one thread works with. */
typedef struct {
    Meter *meter;
    uint32_t most_rows; /* of a tableau */
    GlismSubproblem subproblem;
    IntegralTableau tableau;
    uint32_t *tasks, *plan;
    Ranked *ranked;
    uint64_t counted[MEASURES];
    Arena arena;
} Searcher;

/* For tables up to the size of `matrix`. False without memory; free it either way. */
bool searcher_init(Searcher *searcher, const Matrix *matrix, Meter *meter);
void searcher_free(Searcher *searcher);
/* Adds what it has counted to the run's statistics. */
void searcher_report(Searcher *searcher);

/* One step in a branch that is not done. Once the run is stopping, a step may skip plans. */
void global_step(Searcher *searcher, Branch *branch);

#endif
