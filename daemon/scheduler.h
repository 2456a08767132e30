/* The queue: which jobs run, on how many threads, and who waits for them. It lives on the loop.
 *
 * Every job that has not ended has a ticket, from before it is stored until after its end is. So
 * whoever finds no ticket need not wait: the store has all that there will ever be. */
#ifndef DAEMON_SCHEDULER_H
#define DAEMON_SCHEDULER_H

#include "daemon/store.h"

#include <sys/queue.h>
#include <uv.h>

typedef struct Scheduler Scheduler;
typedef struct Ticket Ticket;

typedef struct Waiter {
    int64_t after; /* wakes at a stored event beyond this, at the job's end, and on stopping */
    void (*wake)(void *context);
    void *context;
    LIST_ENTRY(Waiter) link;
} Waiter;

/* Queues the jobs that the store holds unfinished. */
Scheduler *scheduler_open(uv_loop_t *loop, Store *store, unsigned cores, Fault *fault);
/* Sends the running jobs back to the queue, for the next start. Run the loop until it is idle. */
void scheduler_stop(Scheduler *scheduler);
bool scheduler_is_idle(const Scheduler *scheduler);
/* It must be idle. The memory goes when the loop next runs. */
void scheduler_close(Scheduler *scheduler);

bool scheduler_has_free_core(const Scheduler *scheduler);
size_t scheduler_queued(const Scheduler *scheduler);
bool scheduler_is_failing(const Scheduler *scheduler); /* events cannot be stored */

/* A ticket for a job about to be stored; NULL without memory. Then admit it or withdraw it. */
Ticket *scheduler_reserve(Scheduler *scheduler, const JobId *job);
/* Takes over `problem`, which may be all zeros. It spares a job that starts at once the loading. */
void scheduler_admit(Scheduler *scheduler, Ticket *ticket, unsigned threads, int64_t last_event,
                     Problem *problem);
void scheduler_withdraw(Scheduler *scheduler, Ticket *ticket);

Ticket *scheduler_find(const Scheduler *scheduler, const JobId *job); /* or NULL */
/* The ticket stays valid until the loop goes on. */
void scheduler_cancel(Scheduler *scheduler, Ticket *ticket);

/* False if there is nothing to wait for. Otherwise the waiter is woken once, unless it leaves. */
bool ticket_wait(Ticket *ticket, Waiter *waiter);
void waiter_leave(Waiter *waiter);

#endif
