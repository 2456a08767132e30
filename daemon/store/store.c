/* Opening the store, and adding and removing jobs. */
#include "daemon/store/delta.h"
#include "daemon/store/sweeper.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { PROBE_BYTES = 1 << 16, EXPIRED_AT_ONCE = 16 };
/* A submission that takes no step for this long is taken to have crashed. */
#define STAGING_SECONDS 60.0

/* A process id alone may come again after a restart. */
static bool name_daemon(Store *store, Fault *fault) {
    char host[HOST_NAME_MAX + 1] = "";
    JobId chance;
    gethostname(host, HOST_NAME_MAX);
    if (!job_id_new(&chance, fault)) return false;
    snprintf(store->name, sizeof store->name, "%s/%d/%.8s", host, (int)getpid(), chance.text);
    return true;
}

Store *store_open(const StoreSettings *settings, Fault *fault) {
    Store *store = malloc(sizeof *store);
    if (!store) {
        fail_no_memory(fault);
        return NULL;
    }
    *store = (Store){.lease = settings->url ? settings->lease : 0,
                     .monitor = MONITOR_INITIALIZER,
                     .sink_lock = PTHREAD_MUTEX_INITIALIZER};
    for (size_t i = 0; i < MOST_SESSIONS; i++) store->sessions[i].store = store;
    if (name_daemon(store, fault) &&
        (settings->url ? postgres_open(store, settings->url, fault)
                       : sqlite_open(store, settings->folder, fault)) &&
        sweeper_start(store, fault))
        return store;
    store_close(store);
    return NULL;
}

void store_close(Store *store) {
    if (!store) return;
    sweeper_stop(store);
    if (store->driver) store->driver->close(store);
    free(store);
}

const char *store_location(const Store *store) { return store->location; }

bool store_is_shared(const Store *store) { return store->lease > 0; }

double store_lease(const Store *store) { return store->lease; }

/* Large enough to need new space, as a job would. */
bool store_probe(Store *store, Fault *fault) {
    static const char filling[PROBE_BYTES];
    Session *session = session_begin(store, ACCESS_ATOMIC, fault);
    session_run(session, "DELETE FROM isud.probe", NULL);
    session_run(session, "INSERT INTO isud.probe (bytes) VALUES ($1)",
                VALUES(sql_blob((Slice){filling, sizeof filling})));
    if (!session_end(session)) return false;
    store_note_success(store);
    return true;
}

static void check_capacity(Session *session, uint64_t capacity) {
    int64_t count = session_count(
        session, "SELECT count(*) FROM isud.jobs WHERE ended_at IS NULL AND owner IN ('', $1)",
        VALUES(sql_text(session->store->name)));
    if ((uint64_t)count >= capacity)
        fault_set(session->fault, FAULT_QUEUE_FULL, "the queue is full; try again later");
}

bool store_check_capacity(Store *store, uint64_t capacity, Fault *fault) {
    Session *session = session_begin(store, ACCESS_READ, fault);
    check_capacity(session, capacity);
    return session_end(session);
}

/* A problem on its way into the store. */
typedef struct {
    const JobId *job;
    const Chunks *chunks;
    size_t next;  /* the first chunk that is not written yet */
    size_t bytes; /* of those from there on */
    bool staged;  /* the job's id is among the leftovers */
} Staging;

static void insert_chunks(Session *session, Staging *staging) {
    for (size_t bytes = 0; staging->next < staging->chunks->count && bytes < STEP_BYTES;) {
        Slice chunk = buffer_slice(&staging->chunks->items[staging->next]);
        session_run(
            session, "INSERT INTO isud.chunks (job, number, bytes) VALUES ($1, $2, $3)",
            VALUES(sql_job(staging->job), sql_integer((int64_t)staging->next++), sql_blob(chunk)));
        bytes += chunk.size;
        staging->bytes -= chunk.size;
    }
}

/* Runs a statement on the job's row among the leftovers, which the sweeper may have taken. */
static void hold_staged(Session *session, const char *sql, const Value *values) {
    if (!session_run(session, sql, values) && !session->fault->code)
        fault_set(session->fault, FAULT_BUSY, "storing the problem took too long; try again");
}

/* Writes a step's worth of chunks, as leftovers that are kept for now. */
static bool stage(Store *store, Staging *staging, Fault *fault) {
    Session *session = session_begin(store, ACCESS_ATOMIC | ACCESS_URGENT | ACCESS_STEP, fault);
    if (store->driver->check_room) store->driver->check_room(session, staging->bytes);
    hold_staged(session,
                staging->staged
                    ? "UPDATE isud.leftovers SET kept_until = isud_now() + $2"
                      " WHERE job = $1 AND kept_until > 0 RETURNING job"
                    : "INSERT INTO isud.leftovers VALUES ($1, isud_now() + $2) RETURNING job",
                VALUES(sql_job(staging->job), sql_real(STAGING_SECONDS)));
    staging->staged = true;
    insert_chunks(session, staging);
    return session_end(session);
}

/* If this fails too, the chunks are swept once their time runs out. */
static void abandon(Store *store, const Staging *staging) {
    Fault ignored;
    Session *session = session_begin(store, ACCESS_WRITE, &ignored);
    session_run(session, "UPDATE isud.leftovers SET kept_until = 0 WHERE job = $1",
                VALUES(sql_job(staging->job)));
    session_end(session);
    sweeper_wake(store);
}

/* The commit that makes the job, with the rest of its problem. */
static bool insert_job(Store *store, const NewJob *job, Staging *staging, Fault *fault) {
    const Record *last = job->events;
    while (last->next) last = last->next;
    Value id = sql_job(&last->job);
    unsigned access = ACCESS_ATOMIC | ACCESS_URGENT | (staging->staged ? ACCESS_STEP : 0);
    Session *session = session_begin(store, access, fault);
    if (staging->staged)
        hold_staged(session,
                    "DELETE FROM isud.leftovers WHERE job = $1 AND kept_until > 0 RETURNING job",
                    VALUES(id));
    check_capacity(session, job->capacity);
    bool added =
        session_run(session,
                    "INSERT INTO isud.jobs (id, status, last_event, spent, idempotency_key, "
                    "digest, view, priority,"
                    " parent) VALUES ($1, 'queued', $2, 0, $3, $4, $5, $6, nullif($7, ''))"
                    " ON CONFLICT (idempotency_key) DO NOTHING RETURNING ordinal",
                    VALUES(id, sql_integer(last->number), sql_text(job->key),
                           sql_text(job->key ? job->digest.text : NULL), sql_slice(last->view),
                           sql_integer(job->priority), sql_job(&job->parent)));
    if (!added && !fault->code)
        fault_set(fault, FAULT_IDEMPOTENCY_CONFLICT, "the Idempotency-Key is taken");
    if (job->open) session_run(session, "INSERT INTO isud.pools (job) VALUES ($1)", VALUES(id));
    Bases bases = {0};
    for (const Record *record = job->events; record; record = record->next)
        store_insert_event(session, record, &bases);
    bases_free(&bases);
    insert_chunks(session, staging);
    return session_end(session);
}

bool store_create(Store *store, const NewJob *job, Fault *fault) {
    Staging staging = {.job = &job->events->job, .chunks = job->problem};
    for (size_t i = 0; i < job->problem->count; i++) staging.bytes += job->problem->items[i].size;
    bool ok = true;
    while (ok && staging.bytes >= STEP_BYTES) ok = stage(store, &staging, fault);
    if (!ok || !insert_job(store, job, &staging, fault)) {
        if (staging.staged) abandon(store, &staging);
        return false;
    }
    store_note_success(store);
    if (store->driver->broadcast) store->driver->broadcast(store, NOTIFY_WAITING, staging.job);
    return true;
}

bool store_erase(Store *store, const JobId *job, Fault *fault) {
    Session *session = session_begin(store, ACCESS_WRITE, fault);
    bool found = session_run(session, "DELETE FROM isud.jobs WHERE id = $1 RETURNING ordinal",
                             VALUES(sql_job(job)));
    if (!session_end(session)) return false;
    if (!found) return fail_no_job(fault, slice_of(job->text));
    store_notify_all(store, NOTIFY_EVENT | NOTIFY_END, job);
    sweeper_wake(store);
    return true;
}

bool store_expire(Store *store, double seconds, int64_t *count, Fault *fault) {
    Session *session = session_begin(store, ACCESS_WRITE, fault);
    bool row =
        session_run(session,
                    "DELETE FROM isud.jobs WHERE ordinal IN (SELECT ordinal FROM isud.jobs"
                    " WHERE ended_at < isud_now() - $1 ORDER BY ended_at LIMIT $2" SKIP_LOCKED ")"
                    " RETURNING ordinal",
                    VALUES(sql_real(seconds), sql_integer(EXPIRED_AT_ONCE)));
    for (*count = 0; row; row = session_next(session)) ++*count;
    if (!session_end(session)) return false;
    if (*count) sweeper_wake(store);
    return true;
}
