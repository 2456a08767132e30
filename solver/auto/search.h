/* The state of method `auto`: what its threads share, and what each has to itself. */
#ifndef SOLVER_AUTO_SEARCH_H
#define SOLVER_AUTO_SEARCH_H

#include "solver/auto/proof.h"
#include "solver/auto/sample_index.h"
#include "solver/base/random.h"
#include "solver/lp/lagrangian.h"

/* The best Lagrangian duals so far. The first thread improves them, and all read them. */
typedef struct {
    Lagrangian lagrangian;
    pthread_mutex_t lock; /* for `published` */
    double *published;
    atomic_uint version;
    atomic_bool settled; /* good enough to start the proof from */
} Duals;

typedef struct {
    Run *run;
    Pool pool;
    SampleIndex samples;
    Duals duals;
    Proof proof;
    Arena arena;
} AutoShared;

/* A set of the plan's clusters, and the tasks in them. */
typedef struct {
    uint32_t *clusters, count;
    bool *holds; /* by task */
    uint32_t *tasks, task_count;
} Group;

typedef struct {
    AutoShared *shared;
    const Pool *pool;
    unsigned number;
    Meter meter;
    Random random;
    Partition partition;
    List start; /* the first plan, with its artificial columns */
    Prover prover;

    /* This thread's copy of the duals, and what follows from them. */
    unsigned duals_version;
    double *duals, bound;
    double deficit;  /* the sum of the negative reduced costs */
    double *reduced; /* by the pool's column, artificial ones too */

    /* Scratch. */
    Group group;
    uint32_t *columns, *plan;
    Ranked *ranked;
    Arena arena;
} AutoSearch;

/* A column's reduced cost is its share of the gap between the plan and the bound. */
static inline double cluster_reduced_cost(const AutoSearch *search, uint32_t cluster) {
    return search->reduced[search->partition.column_of[cluster]];
}

/* ---- loop.c ---- */

void run_search(AutoSearch *search);

/* ---- bound.c ---- */

bool duals_init(AutoShared *shared, Meter *meter);
void improve_duals(AutoSearch *search);
/* Takes up newer duals, if there are any. False when the run is stopping. */
bool follow_duals(AutoSearch *search);

/* ---- group.c ---- */

void group_clear(AutoSearch *search);
void group_add(AutoSearch *search, uint32_t cluster);
/* Adds tasks without their clusters: such a group serves for gathering only. */
void group_add_tasks(AutoSearch *search, List tasks);
/* Adds clusters that cheap columns link to the group, until it has about `size`. */
void group_grow(AutoSearch *search, uint32_t size);

/* Each of these three makes a new group. */
void group_neighbours(AutoSearch *search, uint32_t size);
void group_costliest(AutoSearch *search, uint32_t size);
void group_above(AutoSearch *search, double excess);

/* The mean reduced cost of the columns, each weighted by itself. */
double typical_reduced_cost(const AutoSearch *search, List plan);

/* ---- relief.c ---- */

/* Adds the clusters that would most widen the choice of columns. It looks at the whole pool. */
void group_widen(AutoSearch *search, uint32_t size);

/* ---- zoom.c ---- */

/* Lists in search->columns those that lie inside the group and are cheap enough to improve it, but
 * of the real ones only the `most` cheapest. */
uint32_t gather_inside(AutoSearch *search, size_t most);

/* Makes the whole plan the group. The columns listed are those of the start that are reduced to
 * less than `excess`, and the `most` cheapest that avoid them. */
uint32_t gather_around_start(AutoSearch *search, double excess, size_t most);

typedef struct {
    Source source;
    uint64_t work;
    uint32_t most_tasks; /* dives while more are left; NONE for an exact search */
} ZoomLimits;

/* Looks for a cheaper cover of the group by the first `count` of search->columns. True if the
 * search ended within its work. */
bool zoom(AutoSearch *search, uint32_t count, ZoomLimits limits);

/* ---- direction.c ---- */

/* Solves the CP on columns of at most that degree. It enters disjoint directions, and zooms on
 * fractional ones. True if it ended within `work`. */
bool follow_directions(AutoSearch *search, uint32_t phase, uint64_t work);

#endif
