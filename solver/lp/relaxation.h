/* The linear relaxation over those columns of a matrix that are still alive, solved by sifting: the
 * simplex works on the cheapest few, and the rest are priced in. Every bound is recomputed from the
 * duals over all living columns, so it holds whatever the simplex did. */
#ifndef SOLVER_LP_RELAXATION_H
#define SOLVER_LP_RELAXATION_H

#include "solver/base/bitset.h"
#include "solver/base/sort.h"
#include "solver/lp/simplex.h"

typedef enum {
    RELAXATION_SOLVED,
    RELAXATION_CUT_OFF, /* proven: no plan of living columns is within the cutoff */
    RELAXATION_PAUSED,  /* out of work, or the run is stopping */
    RELAXATION_STUCK    /* numerical trouble; `bound` and `reduced` still hold */
} RelaxationStatus;

typedef struct {
    const Matrix *matrix;
    Simplex simplex;
    /* A bitset, which the owner may change between solves. For a weighted matrix a second one
     * follows it: the columns that are held at 1, which are not alive. */
    uint64_t *alive;

    uint32_t *living, living_count; /* the same as a list, as of the last solve or elimination */
    uint32_t *forced, forced_count; /* likewise */

    double bound;
    double *duals;   /* that gave the bound */
    double *reduced; /* by column, under those duals */
    /* After RELAXATION_SOLVED: the binary columns with a positive value. */
    uint32_t *support, support_size;
    double *value; /* by place in `support` */

    /* Private. */
    uint32_t *chosen;
    double *along_ray, negligible;
    bool scale_is_final;
    Ranked *ranked;
    Meter *meter;
    Arena arena;
} Relaxation;

static inline size_t relaxation_state_words(const Matrix *matrix) {
    return bitset_words(matrix->columns) * (matrix->weight ? 2 : 1);
}

/* For a weighted matrix. */
static inline void relaxation_force(const Matrix *matrix, uint64_t *state, uint32_t column) {
    bit_clear(state, column);
    bit_set(state + bitset_words(matrix->columns), column);
}

/* All columns start alive. Costs should be reduced by good duals, since it starts from 0. Costs
 * smaller in size than `negligible` count as 0 in choosing tolerances. False without memory; free
 * it either way. */
bool relaxation_init(Relaxation *relaxation, const Matrix *matrix, double negligible, Meter *meter);
void relaxation_free(Relaxation *relaxation);
RelaxationStatus relaxation_solve(Relaxation *relaxation, double cutoff, uint64_t work_limit);
/* Removes the columns whose reduced cost would take a plan past the cutoff, and in a weighted
 * matrix forces those that it cannot do without. Counts those that are not removed. */
uint32_t relaxation_eliminate(Relaxation *relaxation, double cutoff);

#endif
