/* The engine, which is the method `auto`. Each of its threads holds a plan, and makes one move
 * after another: it frees a group of the plan's columns, covers their tasks anew, and keeps what is
 * cheaper. With a pricer the moves are the same, but that dives also ask it for columns. */
#ifndef SOLVER_ENGINE_ENGINE_H
#define SOLVER_ENGINE_ENGINE_H

#include "solver/base/random.h"
#include "solver/engine/pricer.h"
#include "solver/engine/proof.h"
#include "solver/engine/sample_index.h"
#include "solver/lp/lagrangian.h"

/* The best Lagrangian duals of a closed pool. The first thread improves them, and all read them. */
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

/* All that rests on the pool as it is laid out. An open pool is laid out anew whenever it has grown
 * by some share, while the threads stand aside. */
typedef struct {
    Pool pool;
    SampleIndex samples;
    Duals duals;
    Proof proof;
    Arena arena;
} Layout;

typedef struct Worker Worker;

typedef struct {
    Run *run;
    Pricer *pricer; /* or NULL */
    Layout layout;
    Worker *workers;
    atomic_bool *claimed; /* by task: it is in some thread's window */

    pthread_mutex_t lock; /* for what follows */
    pthread_cond_t has_changed;
    unsigned members;        /* threads that are using the layout */
    bool has_failed;         /* there will be no more, since the run is stopping */
    atomic_bool is_outdated; /* the members are to stand aside */

    /* With a pricer. */
    double *guide; /* by row: the duals that the last LP of all tasks ended with */
    atomic_uint guides;
    uint32_t *start;                  /* the plan from which the layout's members begin */
    uint32_t *next_start, next_count; /* under the lock: the same for the next one, or NULL */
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

/* One thread. */
struct Worker {
    Engine *engine;
    const Pool *pool;
    unsigned number;
    Meter meter;
    Random random;
    double last_gain_at;         /* the work when this thread last gained, trials aside */
    uint64_t joined_at, joining; /* the work when it last became a member, and what that took */
    struct Window *window;       /* the one that asks the pricer, while there is one */
    struct Rota *idle_rota;      /* for the moves that it makes while it waits for an answer */
    uint64_t move_began;         /* the work when that window was made */
    uint64_t idle_work;          /* that other moves have taken since */
    bool is_member;

    /* The rest lasts only as long as the layout. */
    Partition partition;
    Prover prover;
    Prices *prices; /* the latest that this thread has taken up */
    uint32_t known; /* the pool's columns that have a price there */
    unsigned guide; /* in an open pool: the number of the one that they are from */
    /* Under rules, each cluster's and each row's share of the gap: see gaps.c. */
    double *cluster_gap, *row_gap;

    /* Scratch. */
    double *settled; /* under rules, by row: the sums outside the group */
    double *row_values;
    double settled_cost;
    bool *covered; /* by task; left false */
    bool *listed;  /* under rules, by column; left false */
    Group group;
    uint32_t *columns, *plan;
    Ranked *ranked;
    Arena arena;
};

/* A column's reduced cost is its share of the gap between the plan and the bound. */
static inline double cluster_reduced_cost(const Worker *worker, uint32_t cluster) {
    if (worker->cluster_gap) return worker->cluster_gap[cluster];
    return worker->prices->reduced[worker->partition.column_of[cluster]];
}

/* Whether it is open, and known to hold no cheaper plan so far. */
static inline bool is_pool_solved(const Worker *worker) {
    return worker->meter.run->pool_is_solved &&
           worker->engine->pricer->known == worker->pool->matrix->columns;
}

static inline List group_tasks(const Worker *worker) {
    return (List){worker->group.tasks, worker->group.task_count};
}

/* ---- layout.c. Those that return a bool return false when the run is stopping. ---- */

/* Waits for a layout, or makes it, and sets up the worker's part. */
bool join_layout(Worker *worker);
void leave_layout(Worker *worker);
/* Stands aside and joins again, if a new layout is due or the thread has to sleep. */
bool follow_layout(Worker *worker);
void layout_free(Layout *layout);

/* ---- loop.c ---- */

void run_worker(Worker *worker);
/* Takes up what the other threads have found. */
void catch_up(Worker *worker);
/* Makes a move without the pricer that should take no more than `work`. False if there is none. */
bool make_idle_move(Worker *worker, double work);
/* For the middle of a long move: makes a few such moves if a cheaper plan is overdue. */
void keep_plans_coming(Worker *worker);

/* ---- duals.c ---- */

bool duals_init(Engine *engine, Meter *meter);
/* Returns how far their bound rose, if they had settled before. */
double improve_duals(Worker *worker);
/* Takes up newer prices, if there are any. */
void follow_duals(Worker *worker);
/* With one holder. NULL when the run is stopping. */
Prices *prices_new(size_t rows, size_t columns, Meter *meter);
/* Takes NULL too. */
void prices_release(Prices *prices);

/* ---- guide.c, in an open pool ---- */

/* Makes the first guide, perhaps with a few rounds. */
void guess_guide(Worker *worker);
void publish_guide(Engine *engine, const double *duals);
/* Prices the pool's columns under the latest guide, as far as that has yet to be done. */
void follow_guide(Worker *worker);

/* ---- bound.c, likewise ---- */

/* Improves the guide, and asks the pricer to prove a bound. If `is_stalled`, it then asks for every
 * column that could be in a cheaper plan, and closes the pool if it gets them all. */
void seek_bound(Worker *worker, bool is_stalled);

/* ---- gaps.c, under rules ---- */

void measure_gaps(Worker *worker);

/* ---- group.c ---- */

void group_clear(Worker *worker);
void group_add(Worker *worker, uint32_t cluster);
/* Adds clusters that cheap columns link to the group, until it has about `size`. */
void group_grow(Worker *worker, uint32_t size);
/* Adds all the clusters that a few cheap columns of its tasks reach into. Votes alone may leave a
 * task that has few columns without any. */
void group_make_way(Worker *worker);
/* Adds the clusters that its cheap columns reach into most, until it has about `tasks`. It keeps
 * out of other threads' windows. */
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

/* Under rules: lets the group's columns leave, and fills `settled`. Returns the gaps of the rows
 * that a move could close. */
double loosen_group(Worker *worker);
/* Lists in worker->columns those that lie inside the group and can be in a cover of it that adds at
 * most `change` to the plan's cost, but of the real ones only the `most` cheapest. */
uint32_t gather_inside(Worker *worker, double change, size_t most);
/* The group's tasks with the first `count` of worker->columns. False when the run is stopping; free
 * the core either way. */
bool group_core(Worker *worker, uint32_t count, Core *core);

/* ---- zoom.c ---- */

/* Looks for a cheaper cover of the group by those columns. True if it ended within `work`. */
bool zoom(Worker *worker, uint32_t count, Source source, uint64_t work);

/* ---- dive.c ---- */

typedef struct {
    double growth;      /* of the pull, from round to round */
    bool may_restart;   /* in a stalled search, the result is tried in the plan's place */
    bool asks;          /* the pricer */
    bool fixes;         /* whole columns on the way */
    bool is_hasty;      /* it does so early, and pulls hard from the start */
    unsigned effort;    /* the most that it asks of it */
    unsigned questions; /* the most that it puts before the pull begins */
    double first_pull;  /* each dive corrects it for the next; 0 at first */
} DiveSettings;

/* Covers the group anew, and gives the plan those parts of the result that cost no more. False if
 * the group was too hard: its LP promised a gain, and the whole result is worse than the plan. */
bool dive(Worker *worker, DiveSettings *settings);

/* ---- direction.c ---- */

/* Solves the CP on columns of at most that degree. It enters disjoint directions, and zooms on
 * fractional ones. True if it ended within `work`. */
bool follow_directions(Worker *worker, uint32_t phase, uint64_t work);

#endif
