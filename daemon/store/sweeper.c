#include "daemon/store/sweeper.h"

#include <stdlib.h>

/* After a failure, and while leftovers are still kept. */
#define RETRY_SECONDS 1.0
/* What a statement counts for in a step, so that a step over tiny jobs is short too. */
enum { STATEMENT_BYTES = 1 << 15 };

typedef struct Sweeper {
    Store *store;
    pthread_t thread;
    Monitor monitor; /* guards `woken` */
    bool woken;
    atomic_bool stopping;
} Sweeper;

/* Repeats a statement that deletes some of the job's rows and gives their sizes. False if the step
 * is used up before the rows are. */
static bool erase_rows(Session *session, const char *sql, const JobId *job, int64_t *bytes_left) {
    while (*bytes_left > 0) {
        *bytes_left -= STATEMENT_BYTES;
        if (!session_run(session, sql, VALUES(sql_job(job)))) return true;
        do *bytes_left -= session_column(session, 0).integer;
        while (session_next(session));
    }
    return false;
}

/* True if there may be more to erase now. Chunks go in the order of the file, in which SQLite
 * vacuums fastest. Events go from the last, so that no delta outlives its base. A pool goes
 * before its additions, so that no more of them can come. */
static bool erase_step(Store *store, Fault *fault) {
    static const char chunks[] =
        "DELETE FROM isud.chunks WHERE job = $1"
        " AND number = (SELECT min(number) FROM isud.chunks WHERE job = $1)"
        " RETURNING length(bytes)";
    static const char additions[] =
        "DELETE FROM isud.additions WHERE job = $1"
        " AND number < (SELECT min(number) + 4 FROM isud.additions WHERE job = $1)"
        " RETURNING length(bytes)";
    static const char events[] =
        "DELETE FROM isud.events WHERE job = $1"
        " AND number > (SELECT max(number) - 16 FROM isud.events WHERE job = $1)"
        " RETURNING length(body) + coalesce(length(delta), 0)";
    Session *session = session_begin(store, ACCESS_ATOMIC | ACCESS_STEP, fault);
    int64_t bytes_left = STEP_BYTES;
    while (bytes_left > 0 &&
           session_run(session,
                       "UPDATE isud.leftovers SET kept_until = 0 WHERE job = (SELECT job"
                       " FROM isud.leftovers WHERE kept_until < isud_now() LIMIT 1" SKIP_LOCKED ")"
                       " RETURNING job",
                       NULL)) {
        JobId job;
        session_copy(session, 0, job.text, sizeof job.text);
        session_run(session, "DELETE FROM isud.pools WHERE job = $1", VALUES(sql_job(&job)));
        if (erase_rows(session, chunks, &job, &bytes_left) &&
            erase_rows(session, additions, &job, &bytes_left) &&
            erase_rows(session, events, &job, &bytes_left))
            session_run(session, "DELETE FROM isud.leftovers WHERE job = $1",
                        VALUES(sql_job(&job)));
    }
    return session_end(session) && bytes_left <= 0;
}

static bool may_have_leftovers(Store *store) {
    Fault fault;
    Session *session = session_begin(store, ACCESS_READ, &fault);
    bool found = session_run(session, "SELECT 1 FROM isud.leftovers LIMIT 1", NULL);
    return !session_end(session) || found;
}

/* Returns the seconds until it should look again. Another daemon may die and leave some. */
static double sweep(Sweeper *sweeper) {
    Store *store = sweeper->store;
    Fault fault;
    bool more = may_have_leftovers(store);
    while (more && !sweeper->stopping) more = erase_step(store, &fault);
    for (more = store->driver->compact; more && !sweeper->stopping;)
        more = store->driver->compact(store);
    if (store->must_compact || may_have_leftovers(store)) return RETRY_SECONDS;
    return store_is_shared(store) ? fmax(store->lease, RETRY_SECONDS) : INFINITY;
}

static void *run_sweeper(void *context) {
    Sweeper *sweeper = context;
    Monitor *monitor = &sweeper->monitor;
    while (!sweeper->stopping) {
        double pause = sweep(sweeper), due = clock_now() + pause;
        monitor_enter(monitor);
        while (!sweeper->woken) {
            if (isinf(due))
                monitor_wait(monitor);
            else if (!monitor_wait_until(monitor, due))
                break;
        }
        sweeper->woken = false;
        monitor_leave(monitor);
    }
    return NULL;
}

bool sweeper_start(Store *store, Fault *fault) {
    Sweeper *sweeper = malloc(sizeof *sweeper);
    if (!sweeper) return fail_no_memory(fault);
    *sweeper = (Sweeper){.store = store, .monitor = MONITOR_INITIALIZER};
    if (pthread_create(&sweeper->thread, NULL, run_sweeper, sweeper) != 0) {
        free(sweeper);
        return fail_no_memory(fault);
    }
    store->sweeper = sweeper;
    return true;
}

void sweeper_wake(Store *store) {
    Sweeper *sweeper = store->sweeper;
    monitor_enter(&sweeper->monitor);
    sweeper->woken = true;
    monitor_wake(&sweeper->monitor);
    monitor_leave(&sweeper->monitor);
}

void sweeper_stop(Store *store) {
    Sweeper *sweeper = store->sweeper;
    if (!sweeper) return;
    sweeper->stopping = true;
    sweeper_wake(store);
    pthread_join(sweeper->thread, NULL);
    free(sweeper);
    store->sweeper = NULL;
}
