/* A thread that takes one stored job as far as it can: it loads it, solves it and journals its
 * events. These functions are for the loop. */
#ifndef DAEMON_WORKER_H
#define DAEMON_WORKER_H

#include "daemon/journal.h"

/* What all workers share. */
typedef struct {
    Store *store;
    Journal *journal;
    unsigned cores;
    void (*on_done)(void *context); /* called on the worker's thread */
    void *context;
} Workshop;

/* A later one overrides an earlier one. */
typedef enum {
    HALT_NONE,
    HALT_SUSPEND, /* the job goes back to the queue */
    HALT_CANCEL
} Halt;

typedef struct Worker Worker;

/* One that starts halted neither loads the problem nor solves. Unless `problem` is NULL or all
 * zeros, the job is new and that is its problem, which the worker takes, leaving all zeros. NULL
 * without memory. */
Worker *worker_start(const Workshop *workshop, const JobId *job, Halt halt, Problem *problem);
void worker_halt(Worker *worker, Halt halt);
/* A worker starts with 1. */
void worker_limit_threads(Worker *worker, unsigned threads);

/* The number of the last event that it has had stored, or 0. */
int64_t worker_last_event(const Worker *worker);
bool worker_is_done(const Worker *worker);
/* Frees a worker that is done. Returns whether the job's end is stored. */
bool worker_finish(Worker *worker);

#endif
