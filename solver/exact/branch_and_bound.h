/* One thread's branch and bound on a tree. It plunges from the best open node, and leaves the other
 * sides in the tree. When the tree is full they go on its own stack, which makes the search depth
 * first and keeps its memory bounded. */
#ifndef SOLVER_EXACT_BRANCH_AND_BOUND_H
#define SOLVER_EXACT_BRANCH_AND_BOUND_H

#include "solver/exact/branching.h"
#include "solver/exact/cutoff.h"
#include "solver/exact/tree.h"
#include "solver/tuning.h"

typedef struct {
    Relaxation relaxation;
    uint32_t probes; /* splits to try at a node */

    /* Private. */
    Tree *tree;
    unsigned number;
    Brancher brancher;
    Node *stack;
    bool busy; /* the relaxation holds an open node, which the next three describe */
    double bound;
    uint32_t depth;
    uint64_t node_pivots;
    Meter *meter;
} BranchAndBound;

size_t node_size(const Matrix *matrix);

/* One thread of a tree starts `on_root`. False without memory; free it either way. */
bool bnb_init(BranchAndBound *bnb, Tree *tree, unsigned number, bool on_root, Meter *meter);
void bnb_free(BranchAndBound *bnb);
/* Solves the LP of the node in hand, without splitting it. */
RelaxationStatus bnb_relax(BranchAndBound *bnb, Cutoff *cutoff, uint64_t work_limit);
/* Searches until the meter reads `work_limit`. True if it found no node to work on. */
bool bnb_search(BranchAndBound *bnb, Cutoff *cutoff, uint64_t work_limit);
/* Gives all its nodes to the tree, for others to work on. */
void bnb_release(BranchAndBound *bnb);

#endif
