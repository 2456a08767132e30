/* The paper's LIST, in bounded memory.
 *
 * Candidates leave by least bound. While they fill half of the budget, new ones go on a stack that
 * is served first, so the search is depth first. While they fill all of it, new ones keep only
 * their decisions, of which a depth-first search holds a few for each column at most. */
#ifndef SOLVER_MAM_CANDIDATES_H
#define SOLVER_MAM_CANDIDATES_H

#include "solver/mam/subproblem.h"

typedef struct Candidate {
    struct Candidate *parent, *below; /* `below` on the stack */
    MamState *state;                  /* NULL if there was no room, and once it is branched on */
    size_t state_bytes;
    Units bound;
    uint64_t number;
    uint32_t holders; /* its children, and the list or the search */
    bool fixes;       /* the decision sets its columns to one, and not to zero */
    uint32_t count, columns[];
} Candidate;

typedef struct {
    size_t budget, bytes;
    uint64_t made;
    Candidate **heap, *stack;
    size_t count, capacity;
} Candidates;

/* The subproblem as a child of `parent`, which may be NULL. NULL without memory. */
Candidate *candidate_new(Candidates *list, const MamSubproblem *sub, Candidate *parent,
                         List columns, bool fixes);
void candidate_drop_state(Candidates *list, Candidate *candidate);
/* Takes NULL too. */
void candidate_release(Candidates *list, Candidate *candidate);

/* The list becomes its holder. False without memory, and then it is released. */
bool candidates_store(Candidates *list, Candidate *candidate);
/* NULL if there is none. */
Candidate *candidates_take(Candidates *list);
/* Of those that are not on the stack; REMOVED if there is none. */
Units candidates_least_bound(const Candidates *list);
void candidates_free(Candidates *list);

#endif
