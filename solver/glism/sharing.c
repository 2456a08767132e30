#include "solver/glism/sharing.h"

#include "solver/glism/global.h"
#include "solver/model/threads.h"

#include <time.h>

enum { REPORT_EVERY = 10000000, NAP_NANOSECONDS = 200000, HELPERS_BYTES = 200000000 };

typedef struct {
    Run *run;
    Widening *widening;
    pthread_mutex_t lock; /* for what follows */
    Branch *waiting;
    unsigned busy;     /* threads that hold a branch, or are making the next table */
    atomic_int demand; /* threads that look for a branch, less the branches that wait */
} Sharing;

/* Needs the lock. */
static void put(Sharing *sharing, Branch *branch) {
    branch->next = sharing->waiting;
    sharing->waiting = branch;
    sharing->demand--;
}

/* Ends a thread's turn with a branch, which may be NULL, and keeps what is left of it. */
static void hand_back(Sharing *sharing, Branch *branch) {
    pthread_mutex_lock(&sharing->lock);
    if (branch && branch->depth)
        put(sharing, branch);
    else
        branch_free(branch);
    sharing->busy--;
    pthread_mutex_unlock(&sharing->lock);
}

/* False if other threads hold all the work. If none does and no branch waits, the tree is done: the
 * caller gets NULL, and has the widening to itself. */
static bool try_to_take(Sharing *sharing, Branch **branch) {
    pthread_mutex_lock(&sharing->lock);
    *branch = sharing->waiting;
    if (*branch) {
        sharing->waiting = (*branch)->next;
        sharing->demand++;
    }
    bool taken = *branch || !sharing->busy;
    sharing->busy += taken;
    pthread_mutex_unlock(&sharing->lock);
    return taken;
}

static bool may_work(Run *run, unsigned number) {
    return number < run->thread_limit && !run->stopping;
}

/* It polls, since nothing signals a stop or a new limit on threads. */
static bool take(Sharing *sharing, unsigned number, Branch **branch) {
    bool taken = false;
    sharing->demand++;
    while (may_work(sharing->run, number) && !(taken = try_to_take(sharing, branch)))
        nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
    sharing->demand--;
    return taken;
}

static void share(Sharing *sharing, Searcher *searcher, Branch *branch) {
    Branch *part = branch_split(branch, searcher->meter);
    if (!part) return;
    searcher->counted[MEASURE_HANDOVERS]++;
    pthread_mutex_lock(&sharing->lock);
    put(sharing, part);
    pthread_mutex_unlock(&sharing->lock);
}

static void search(Sharing *sharing, unsigned number, Searcher *searcher, Branch *branch) {
    Meter *meter = searcher->meter;
    uint64_t report_due = meter->work + REPORT_EVERY;
    while (branch->depth && meter_tick(meter, 20) && may_work(sharing->run, number)) {
        if (sharing->demand > 0) share(sharing, searcher, branch);
        global_step(searcher, branch);
        if (meter->work < report_due) continue;
        searcher_report(searcher);
        report_due = meter->work + REPORT_EVERY;
    }
    searcher->counted[MEASURE_HANDOVERS] += branch->depth && !sharing->run->stopping;
}

/* A searcher and its branch take about this much for each column and task. */
static bool fits_in_memory(const Matrix *matrix, unsigned number) {
    return number * (32.0 * matrix->columns + 80.0 * matrix->tasks) <= HELPERS_BYTES;
}

static void work(void *context, unsigned number) {
    Sharing *sharing = context;
    Widening *widening = sharing->widening;
    /* Thread 0 always fits, and no work waits for a thread that has taken none. */
    if (!fits_in_memory(&widening->whole.matrix, number)) return;
    Meter meter = {.run = sharing->run};
    Searcher searcher;
    bool ready = searcher_init(&searcher, &widening->whole.matrix, &meter);
    while (ready && wait_for_turn(sharing->run, number)) {
        Branch *branch = NULL;
        if (!take(sharing, number, &branch)) continue;
        if (!branch && widening_next(widening, &meter)) {
            branch = branch_root(&widening->table, &meter);
            searcher.counted[MEASURE_TREES]++;
        }
        if (branch) search(sharing, number, &searcher, branch);
        hand_back(sharing, branch);
        searcher_report(&searcher);
    }
    searcher_free(&searcher);
}

void search_trees(Widening *widening, Run *run) {
    Sharing sharing = {.run = run, .widening = widening};
    if (pthread_mutex_init(&sharing.lock, NULL)) {
        run_fail(run, ISUD_NO_MEMORY);
        return;
    }
    run_threads(run, work, &sharing);
    while (sharing.waiting) {
        Branch *branch = sharing.waiting;
        sharing.waiting = branch->next;
        branch_free(branch);
    }
    pthread_mutex_destroy(&sharing.lock);
}
