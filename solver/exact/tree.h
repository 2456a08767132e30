/* The open nodes of a branch and bound, lowest bound first. Several threads may share them. */
#ifndef SOLVER_EXACT_TREE_H
#define SOLVER_EXACT_TREE_H

#include "solver/exact/core.h"

typedef struct Node {
    double bound; /* proven, in the core's costs */
    uint32_t depth;
    struct Node *below; /* on a thread's own stack */
    uint64_t state[];   /* the living columns, then the basis */
} Node;

/* What probing a split has shown. Threads share these without a lock: a record that two of them mix
 * up is only a poor estimate. */
typedef struct {
    _Atomic uint64_t key;
    _Atomic float gain[2]; /* by side, for each unit of the solution that it removes */
    _Atomic uint32_t probes;
} PseudoCost;

typedef struct {
    const Core *core;
    TaskIndex index; /* empty for a huge core, whose LPs dwarf a pass over its columns */
    PseudoCost *history;
    size_t history_size; /* a power of two */

    /* Private. */
    pthread_mutex_t lock;
    Node **heap;
    size_t count, capacity, max_nodes;
    double *held; /* by thread: the bound of what it is working on, or INFINITY */
    unsigned threads;
    Arena arena;
} Tree;

/* Starts with no node. False when the run is stopping; free it either way. */
bool tree_init(Tree *tree, const Core *core, size_t max_nodes, unsigned threads, Meter *meter);
void tree_free(Tree *tree);

/* Takes the node over, unless the tree is full and `always` is false, or memory runs out. */
bool tree_put(Tree *tree, Node *node, bool always);
/* Ends what the thread was working on, and hands it the best node within `cutoff`, if any. */
Node *tree_take(Tree *tree, unsigned thread, double cutoff);
void tree_hold(Tree *tree, unsigned thread, double bound);
/* The least bound among the open nodes, and among those being worked on if `held_too`. */
double tree_bound(Tree *tree, bool held_too);

#endif
