#include "daemon/scheduler.h"

#include "daemon/cores.h"
#include "daemon/worker.h"

#include <stdlib.h>

enum { RETRY_MILLISECONDS = 5000 };

typedef enum {
    TICKET_RESERVED,
    TICKET_QUEUED,
    TICKET_STALLED, /* no worker could start or end it, so it is tried again later */
    TICKET_WORKING
} TicketState;

struct Ticket {
    JobId job;
    TicketState state;
    unsigned threads;
    int64_t last_event; /* stored */
    bool cancelled;
    bool has_core; /* a worker that only records a cancellation needs none */
    Worker *worker;
    Problem *problem; /* only while it is being admitted */
    LIST_HEAD(, Waiter) waiters;
    TAILQ_ENTRY(Ticket) link;
};

struct Scheduler {
    Workshop workshop;
    uv_async_t news; /* from the journal and the workers */
    uv_timer_t retry;
    TAILQ_HEAD(, Ticket) waiting, working;
    size_t waiting_count;
    unsigned busy_cores;
    bool stopping;
    unsigned shares[]; /* scratch, one for each core */
};

bool ticket_wait(Ticket *ticket, Waiter *waiter) {
    if (ticket->last_event > waiter->after) return false;
    LIST_INSERT_HEAD(&ticket->waiters, waiter, link);
    return true;
}

void waiter_leave(Waiter *waiter) { LIST_REMOVE(waiter, link); }

static void wake_waiters(Ticket *ticket, bool all) {
    for (Waiter *waiter = LIST_FIRST(&ticket->waiters), *next; waiter; waiter = next) {
        next = LIST_NEXT(waiter, link);
        if (!all && ticket->last_event <= waiter->after) continue;
        waiter_leave(waiter);
        waiter->wake(waiter->context);
    }
}

static void retire(Ticket *ticket) {
    wake_waiters(ticket, true);
    free(ticket);
}

static void leave_queue(Scheduler *scheduler, Ticket *ticket) {
    TAILQ_REMOVE(&scheduler->waiting, ticket, link);
    scheduler->waiting_count--;
}

static void on_retry(uv_timer_t *timer);

static void stall(Scheduler *scheduler, Ticket *ticket) {
    ticket->state = TICKET_STALLED;
    uv_timer_start(&scheduler->retry, on_retry, RETRY_MILLISECONDS, 0);
}

static void start_worker(Scheduler *scheduler, Ticket *ticket) {
    ticket->worker = worker_start(&scheduler->workshop, &ticket->job,
                                  ticket->cancelled ? HALT_CANCEL : HALT_NONE, ticket->problem);
    if (!ticket->worker) {
        stall(scheduler, ticket);
        return;
    }
    leave_queue(scheduler, ticket);
    TAILQ_INSERT_TAIL(&scheduler->working, ticket, link);
    ticket->state = TICKET_WORKING;
    ticket->has_core = !ticket->cancelled;
    scheduler->busy_cores += ticket->has_core;
}

static void share_threads(Scheduler *scheduler) {
    Ticket *ticket;
    size_t count = 0;
    TAILQ_FOREACH(ticket, &scheduler->working, link) {
        if (ticket->has_core) scheduler->shares[count++] = ticket->threads;
    }
    share_cores(scheduler->shares, count, scheduler->workshop.cores);
    count = 0;
    TAILQ_FOREACH(ticket, &scheduler->working, link) {
        if (ticket->has_core) worker_limit_threads(ticket->worker, scheduler->shares[count++]);
    }
}

static void fill_cores(Scheduler *scheduler) {
    if (scheduler->stopping) return;
    for (Ticket *ticket = TAILQ_FIRST(&scheduler->waiting), *next;
         ticket && scheduler->busy_cores < scheduler->workshop.cores; ticket = next) {
        next = TAILQ_NEXT(ticket, link);
        if (ticket->state == TICKET_QUEUED) start_worker(scheduler, ticket);
    }
    share_threads(scheduler);
}

static void enqueue(Scheduler *scheduler, Ticket *ticket) {
    ticket->state = TICKET_QUEUED;
    if (ticket->cancelled) start_worker(scheduler, ticket);
}

static void on_retry(uv_timer_t *timer) {
    Scheduler *scheduler = timer->data;
    for (Ticket *ticket = TAILQ_FIRST(&scheduler->waiting), *next; ticket; ticket = next) {
        next = TAILQ_NEXT(ticket, link);
        if (ticket->state == TICKET_STALLED) enqueue(scheduler, ticket);
    }
    fill_cores(scheduler);
}

static void finish_worker(Scheduler *scheduler, Ticket *ticket) {
    bool ended = worker_finish(ticket->worker);
    ticket->worker = NULL;
    TAILQ_REMOVE(&scheduler->working, ticket, link);
    scheduler->busy_cores -= ticket->has_core;
    if (ended) {
        retire(ticket);
        return;
    }
    TAILQ_INSERT_HEAD(&scheduler->waiting, ticket, link);
    scheduler->waiting_count++;
    stall(scheduler, ticket);
}

static void on_news(uv_async_t *news) {
    Scheduler *scheduler = news->data;
    unsigned were_busy = scheduler->busy_cores;
    for (Ticket *ticket = TAILQ_FIRST(&scheduler->working), *next; ticket; ticket = next) {
        next = TAILQ_NEXT(ticket, link);
        /* In this order: a worker that is done stores nothing more. */
        bool done = worker_is_done(ticket->worker);
        int64_t last_event = worker_last_event(ticket->worker);
        if (last_event > ticket->last_event) {
            ticket->last_event = last_event;
            wake_waiters(ticket, false);
        }
        if (done) finish_worker(scheduler, ticket);
    }
    if (scheduler->busy_cores < were_busy) fill_cores(scheduler);
}

static void send_news(void *context) { uv_async_send(context); }

Ticket *scheduler_reserve(Scheduler *scheduler, const JobId *job) {
    Ticket *ticket = malloc(sizeof *ticket);
    if (!ticket) return NULL;
    *ticket = (Ticket){.job = *job, .state = TICKET_RESERVED, .last_event = 1};
    TAILQ_INSERT_TAIL(&scheduler->waiting, ticket, link);
    scheduler->waiting_count++;
    return ticket;
}

void scheduler_admit(Scheduler *scheduler, Ticket *ticket, unsigned threads, int64_t last_event,
                     Problem *problem) {
    ticket->last_event = last_event;
    wake_waiters(ticket, false);
    ticket->threads = threads;
    ticket->problem = problem;
    enqueue(scheduler, ticket);
    fill_cores(scheduler);
    ticket->problem = NULL;
    problem_free(problem);
}

void scheduler_withdraw(Scheduler *scheduler, Ticket *ticket) {
    leave_queue(scheduler, ticket);
    retire(ticket);
}

Ticket *scheduler_find(const Scheduler *scheduler, const JobId *job) {
    Ticket *ticket;
    TAILQ_FOREACH(ticket, &scheduler->working, link) {
        if (strcmp(ticket->job.text, job->text) == 0) return ticket;
    }
    TAILQ_FOREACH(ticket, &scheduler->waiting, link) {
        if (strcmp(ticket->job.text, job->text) == 0) return ticket;
    }
    return NULL;
}

void scheduler_cancel(Scheduler *scheduler, Ticket *ticket) {
    ticket->cancelled = true;
    if (ticket->state == TICKET_WORKING)
        worker_halt(ticket->worker, HALT_CANCEL);
    else if (ticket->state != TICKET_RESERVED)
        start_worker(scheduler, ticket);
}

static bool requeue(void *context, const StoredJob *stored, Fault *fault) {
    Scheduler *scheduler = context;
    Job job;
    job_init(&job);
    job.spent = stored->spent;
    /* A job that cannot be read in full is queued all the same, and its worker fails it. */
    Fault flaw = {0};
    bool readable = job_read(&job, stored->view, &flaw);
    Ticket *ticket = job.id.text[0] ? scheduler_reserve(scheduler, &job.id) : NULL;
    bool ok = ticket != NULL;
    if (ok) {
        ticket->state = TICKET_QUEUED;
        ticket->threads = job.options.threads;
        ticket->last_event = stored->last_event;
    }
    if (ok && readable && job.status == JOB_RUNNING) {
        job.status = JOB_QUEUED;
        ok = journal_add(scheduler->workshop.journal, &job, ++ticket->last_event, EVENT_STATUS,
                         slice_of(""), NULL);
    }
    job_free(&job);
    if (!ok) *fault = flaw;
    return ok || (!flaw.code && fail_no_memory(fault));
}

Scheduler *scheduler_open(uv_loop_t *loop, Store *store, unsigned cores, Fault *fault) {
    Scheduler *scheduler = calloc(1, sizeof *scheduler + cores * sizeof *scheduler->shares);
    if (!scheduler || uv_async_init(loop, &scheduler->news, on_news) != 0) {
        free(scheduler);
        fail_no_memory(fault);
        return NULL;
    }
    uv_timer_init(loop, &scheduler->retry);
    scheduler->news.data = scheduler->retry.data = scheduler;
    TAILQ_INIT(&scheduler->waiting);
    TAILQ_INIT(&scheduler->working);
    Journal *journal = journal_open(store, send_news, &scheduler->news, fault);
    scheduler->workshop = (Workshop){store, journal, cores, send_news, &scheduler->news};
    if (!journal || !store_unfinished(store, NULL, requeue, scheduler, fault)) {
        scheduler_close(scheduler);
        return NULL;
    }
    /* Workers number their events from what is stored. */
    journal_flush(journal);
    fill_cores(scheduler);
    return scheduler;
}

void scheduler_stop(Scheduler *scheduler) {
    Ticket *ticket;
    scheduler->stopping = true;
    journal_stop_retrying(scheduler->workshop.journal);
    TAILQ_FOREACH(ticket, &scheduler->working, link) {
        worker_halt(ticket->worker, HALT_SUSPEND);
        wake_waiters(ticket, true);
    }
    TAILQ_FOREACH(ticket, &scheduler->waiting, link) { wake_waiters(ticket, true); }
}

bool scheduler_is_idle(const Scheduler *scheduler) { return TAILQ_EMPTY(&scheduler->working); }

static void on_closed(uv_handle_t *handle) { free(handle->data); }

static void on_retry_closed(uv_handle_t *handle) {
    Scheduler *scheduler = handle->data;
    uv_close((uv_handle_t *)&scheduler->news, on_closed);
}

void scheduler_close(Scheduler *scheduler) {
    if (!scheduler) return;
    journal_close(scheduler->workshop.journal);
    for (Ticket *ticket = TAILQ_FIRST(&scheduler->waiting), *next; ticket; ticket = next) {
        next = TAILQ_NEXT(ticket, link);
        retire(ticket);
    }
    uv_close((uv_handle_t *)&scheduler->retry, on_retry_closed);
}

bool scheduler_has_free_core(const Scheduler *scheduler) {
    return scheduler->busy_cores < scheduler->workshop.cores;
}

size_t scheduler_queued(const Scheduler *scheduler) { return scheduler->waiting_count; }

bool scheduler_is_failing(const Scheduler *scheduler) {
    return journal_is_failing(scheduler->workshop.journal);
}
