/* How the tree splits a node. Ryan and Foster's rule takes two tasks, which either share a column
 * or do not. Either side only removes columns, and many at once. Where that does not apply,
 * it takes one column. */
#ifndef SOLVER_EXACT_BRANCHING_H
#define SOLVER_EXACT_BRANCHING_H

#include "solver/exact/pairs.h"
#include "solver/exact/tree.h"
#include "solver/lp/relaxation.h"

typedef enum { APART, TOGETHER } Side;

/* With `second` NONE, `first` is a column, which is left out (APART) or chosen (TOGETHER). */
typedef struct {
    uint32_t first, second;
    double share;   /* how much of the LP's solution is TOGETHER */
    double gain[2]; /* by side: the rise in the bound that is expected */
} Branching;

typedef struct {
    Relaxation *relaxation;
    Tree *tree;
    uint32_t *removed; /* what branching_removals lists */

    /* Private. */
    const Matrix *tasks; /* the core's exact ones */
    Pairs pairs;
    Ranked *ranked;
    double *holders; /* by task: how many living columns hold it */
    double mean_gain[2], mean_count;
    Arena arena;
} Brancher;

bool brancher_init(Brancher *brancher, Relaxation *relaxation, Tree *tree);
void brancher_free(Brancher *brancher);

/* Picks a split of the relaxation's fractional solution, trying up to `probes` of them with a few
 * pivots each. False if the solution is whole. */
bool choose_branching(Brancher *brancher, double cutoff, uint32_t probes, Branching *branching);
/* Picks a split without help from the LP. False if no two living columns meet, or in a weighted
 * core if only slacks are living. */
bool choose_any_branching(Brancher *brancher, Branching *branching);
/* The living columns that a side of the split removes. */
List branching_removals(Brancher *brancher, const Branching *branching, Side side);
/* The column that it holds at 1, or NONE. With ones, removing those that meet it does that. */
uint32_t branching_forces(const Brancher *brancher, const Branching *branching, Side side);

#endif
