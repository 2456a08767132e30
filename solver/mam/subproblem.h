/* A subproblem of Chan, Bean and Yano 1987, section 1, with a feasible solution of its dual.
 *
 * The multipliers show only in the slacks. Everything is in whole units, to which the costs are
 * rounded down, so this holds exactly: no slack is negative, and a plan of the subproblem costs at
 * least `bound` plus the slacks of its free columns. */
#ifndef SOLVER_MAM_SUBPROBLEM_H
#define SOLVER_MAM_SUBPROBLEM_H

#include "solver/model/run.h"

typedef int64_t Units;

/* Above the difference between any cutoff and any bound. Between two surveys a slack moves by at
 * most twice this, so nothing overflows, and a removed column never looks like a free one. */
#define SPAN ((Units)1 << 58)
#define REMOVED (8 * SPAN)

/* All that is needed to take a subproblem up again. */
typedef struct {
    Units bound;
    uint32_t count, fixed_count;
    Units *slack;     /* by place */
    uint32_t *column; /* by place, ascending */
    uint32_t *fixed;  /* the paper's F */
} MamState;

typedef struct {
    const Matrix *matrix;
    Meter *meter;
    double scale;    /* units in a cost of 1 */
    Units cutoff;    /* plans that cost more are of no interest */
    Units tolerance; /* a column with no more slack is tight */
    MamState state;

    bool *closed;                 /* by task: a fixed column holds it */
    uint32_t *open, open_count;   /* the other tasks, those with few columns first */
    uint32_t *tight, tight_count; /* the paper's SOL, as places */
    uint32_t *cover;              /* by task: its tight columns, the paper's n */
    uint32_t removed;             /* places that the last survey found removed */
    double *multiplier;           /* by task, or NULL: where to add up the changes, in costs */

    /* The places of each open task's columns. Some may have been removed since the last load. */
    size_t *start;
    uint32_t *length, *entry;

    uint32_t *order;     /* all tasks, those with few columns first */
    uint64_t *signature; /* by column: its tasks modulo 64 */
    /* Scratch, by task but for `hits`, which is by place. The last three are left at 0. */
    uint32_t *queue, *tally, *hits;
    Units *change, *repair;
    Arena arena;
} MamSubproblem;

/* Functions that return a bool return false if the subproblem is fathomed or the run is stopping.
 */

/* Free it either way. */
bool subproblem_init(MamSubproblem *sub, const Matrix *matrix, Meter *meter);
void subproblem_free(MamSubproblem *sub);
/* Makes it the whole problem over the bitset `columns`, or over all if that is NULL. The
 * multipliers are `duals`, or 0 if that is NULL, lowered as far as feasibility needs. */
bool subproblem_start(MamSubproblem *sub, const uint64_t *columns, const double *duals);
/* Makes it `from`, which may be its own state, with `ones` fixed and the ascending `zeros` gone. */
bool subproblem_load(MamSubproblem *sub, const MamState *from, List ones, List zeros);
/* Removes the columns that the cutoff rules out, and finds the tight ones. */
bool subproblem_survey(MamSubproblem *sub);
/* One block to free, of `bytes`; NULL without memory. */
MamState *subproblem_save(const MamSubproblem *sub, size_t *bytes);

/* Both round down. */
Units to_units(const MamSubproblem *sub, double cost);
double to_cost(const MamSubproblem *sub, Units units);

static inline bool is_removed(Units slack) { return slack > REMOVED / 2; }

/* A column with more slack is in no plan within the cutoff. Tight ones stay, so tasks stay covered.
 */
static inline Units slack_limit(const MamSubproblem *sub) {
    Units gap = sub->cutoff - sub->state.bound;
    return gap > sub->tolerance ? gap : sub->tolerance;
}

static inline List place_tasks(const MamSubproblem *sub, uint32_t place) {
    return column_tasks(sub->matrix, sub->state.column[place]);
}

static inline List task_places(const MamSubproblem *sub, uint32_t task) {
    return (List){sub->entry + sub->start[task], sub->length[task]};
}

static inline void add_tight(MamSubproblem *sub, uint32_t place) {
    List tasks = place_tasks(sub, place);
    for (uint32_t i = 0; i < tasks.count; i++) sub->cover[tasks.at[i]]++;
    sub->tight[sub->tight_count++] = place;
}

#endif
