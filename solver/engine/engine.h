/* The state of method `auto`: what its threads share, and what each has to itself. */
#ifndef SOLVER_ENGINE_ENGINE_H
#define SOLVER_ENGINE_ENGINE_H

#include "solver/base/random.h"
#include "solver/engine/proof.h"
#include "solver/engine/sample_index.h"
#include "solver/lp/lagrangian.h"

/* The best Lagrangian duals so far. The first thread improves them, and all read them. */
typedef struct {
    Lagrangian lagrangian;
    /* Under rules it works on this core of the whole problem, whose costs `first` has reduced. */
    Core core;
    double *first;        /* by row */
    uint32_t *core_row;   /* by row */
    pthread_mutex_t lock; /* for `published` */
    Prices *_Atomic published;
    atomic_bool settled; /* good enough to start the proof from */
} Duals;

typedef struct {
    Run *run;
    Pool pool;
    SampleIndex samples;
    Duals duals;
    Proof proof;
    Arena arena;
} Engine;

/* A set of the plan's clusters, and the tasks in them. */
typedef struct {
    uint32_t *clusters, count;
    bool *has;   /* by cluster */
    bool *holds; /* by task */
    uint32_t *tasks, task_count;
    double *votes; /* by cluster: scratch, left at 0 */
} Group;

typedef struct {
    Engine *engine;
    const Pool *pool;
    unsigned number;
    Meter meter;
    Random random;
    Partition partition;
    Prover prover;
    double last_gain_at; /* the work when this thread last gained, trials aside */
    Prices *prices;      /* the latest that this thread has taken up */
    /* Under rules, each cluster's and each row's share of the gap: see gaps.c. */
    double *cluster_gap, *row_gap;

    /* Scratch. */
    double *settled,
        *row_values; /* under rules, by row; the first has the sums outside the group */
    double settled_cost;
    bool *covered; /* by task; left false */
    bool *listed;  /* under rules, by column; left false */
    Group group;
    uint32_t *columns, *plan;
    Ranked *ranked;
    Arena arena;
} Worker;

/* A column's reduced cost is its share of the gap between the plan and the bound. */
static inline double cluster_reduced_cost(const Worker *worker, uint32_t cluster) {
    if (worker->cluster_gap) return worker->cluster_gap[cluster];
    return worker->prices->reduced[worker->partition.column_of[cluster]];
}

/* ---- loop.c ---- */

void run_worker(Worker *worker);

/* ---- duals.c ---- */

bool duals_init(Engine *engine, Meter *meter);
/* Returns how far their bound rose, if they had settled before. */
double improve_duals(Worker *worker);
/* Takes up newer prices, if there are any. */
void follow_duals(Worker *worker);
/* Takes NULL too. */
void prices_release(Prices *prices);

/* ---- gaps.c, under rules ---- */

void measure_gaps(Worker *worker);

/* ---- group.c ---- */

void group_clear(Worker *worker);
void group_add(Worker *worker, uint32_t cluster);
/* Adds clusters that cheap columns link to the group, until it has about `size`. */
void group_grow(Worker *worker, uint32_t size);
/* Adds the clusters that its cheap columns reach into most, until it has about `tasks`. */
void group_spread(Worker *worker, uint32_t tasks);

/* Each of these three makes a new group. A seed is one cluster, as a rule a costly one. A cluster
 * is costly if its column's reduced cost is high. */
void group_seed(Worker *worker);
void group_costliest(Worker *worker, uint32_t size);
void group_above(Worker *worker, double reduced_cost);

double group_reduced_cost(const Worker *worker);
/* The mean reduced cost of the plan's columns, each weighted by itself. */
double typical_reduced_cost(const Worker *worker);

/* ---- widen.c ---- */

/* Adds the clusters that would most widen the choice of columns. It looks at the whole pool. */
void group_widen(Worker *worker, uint32_t size);

/* ---- gather.c ---- */

/* Lists in search->columns those that lie inside the group and can be in a cover of it that adds at
 * most `change` to the plan's cost, but of the real ones only the `most` cheapest. */
uint32_t gather_inside(Worker *worker, double change, size_t most);
/* The group's tasks with the first `count` of search->columns. False when the run is stopping; free
 * the core either way. */
bool group_core(Worker *worker, uint32_t count, Core *core);

/* ---- zoom.c ---- */

/* Looks for a cheaper cover of the group by those columns. True if it ended within `work`. */
bool zoom(Worker *worker, uint32_t count, Source source, uint64_t work);

/* ---- rounding.c ---- */

/* Turns candidates for the group, the pool's columns ranked by their values negated, into columns
 * that may stand together. Writes and counts those. `whole` says whether they leave nothing open.
 */
uint32_t round_candidates(Worker *worker, Ranked *candidates, uint32_t count, uint32_t *columns,
                          bool *whole);

/* ---- dive.c ---- */

typedef struct {
    double growth;     /* of the pull, from round to round */
    bool may_restart;  /* in a stalled search, the result is tried in the plan's place */
    double first_pull; /* each dive corrects it for the next; 0 at first */
} DiveSettings;

/* Covers the group anew, and gives the plan those parts of the result that cost no more. False if
 * the group was too hard: its LP promised a gain, and the whole result is worse than the plan. */
bool dive(Worker *worker, DiveSettings *settings);

/* ---- direction.c ---- */

/* Solves the CP on columns of at most that degree. It enters disjoint directions, and zooms on
 * fractional ones. True if it ended within `work`. */
bool follow_directions(Worker *worker, uint32_t phase, uint64_t work);

#endif
