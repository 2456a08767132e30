/* A part of the tree of subproblems, held as the path of a depth-first search. It can pass from one
 * thread to another, and takes memory in proportion to its columns and tasks at any depth. */
#ifndef SOLVER_GLISM_BRANCH_H
#define SOLVER_GLISM_BRANCH_H

#include "solver/glism/table.h"

typedef struct {
    uint32_t count;     /* its columns are the first of the branch's */
    uint32_t next, end; /* its flag variables that wait, as places in `flags` */
    bool unsolved;      /* once those are done, what is left of it is still to be solved */
    int64_t spent;      /* on the columns that are set to one */
} PathNode;

typedef struct Branch {
    const GlismTable *table;
    uint32_t *columns;
    uint32_t *ones; /* the paper's N: `inherited` from above the branch, then one a level */
    bool *covered;  /* by task */
    PathNode *path;
    uint32_t inherited, depth; /* `depth` nodes are on the path; 0 when the branch is done */
    uint32_t *flags, flag_room;
    struct Branch *next; /* in the list of those that wait */
    Arena arena;
} Branch;

/* The whole tree. Like branch_split, NULL without memory. */
Branch *branch_root(const GlismTable *table, Meter *meter);
void branch_free(Branch *branch);

static inline PathNode *branch_tip(const Branch *branch) {
    return &branch->path[branch->depth - 1];
}
static inline List branch_ones(const Branch *branch) {
    return (List){branch->ones, branch->inherited + branch->depth - 1};
}

/* Figure 3: goes to the subproblem that sets the tip's next flag variable to one, and crosses that
 * variable out for the tip's later subproblems. */
void branch_descend(Branch *branch, int64_t cutoff, Meter *meter);
void branch_ascend(Branch *branch);
/* Gives away what is left of the highest node above the tip; NULL if those are all exhausted. */
Branch *branch_split(Branch *branch, Meter *meter);

#endif
