/* Opening the store, and adding and removing jobs. */
#include "daemon/store/database.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { PROBE_BYTES = 1 << 16, EXPIRED_AT_ONCE = 16 };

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
    if (name_daemon(store, fault) && (settings->url ? postgres_open(store, settings->url, fault)
                                                    : sqlite_open(store, settings->folder, fault)))
        return store;
    store_close(store);
    return NULL;
}

void store_close(Store *store) {
    if (store && store->driver) store->driver->close(store);
    free(store);
}

const char *store_location(const Store *store) { return store->location; }

bool store_is_shared(const Store *store) { return store->lease > 0; }

double store_lease(const Store *store) { return store->lease; }

/* Large enough to need new space, as a job would. */
bool store_probe(Store *store, Fault *fault) {
    static const char filling[PROBE_BYTES];
    Session *session = session_begin(store, ACCESS_ATOMIC, fault);
    session_run(session, "DELETE FROM probe", NULL);
    session_run(session, "INSERT INTO probe (bytes) VALUES ($1)",
                VALUES(sql_blob((Slice){filling, sizeof filling})));
    if (!session_end(session)) return false;
    store_note_success(store);
    return true;
}

static void check_capacity(Session *session, uint64_t capacity) {
    int64_t count = session_count(
        session, "SELECT count(*) FROM jobs WHERE ended_at IS NULL AND owner IN ('', $1)",
        VALUES(sql_text(session->store->name)));
    if ((uint64_t)count >= capacity)
        fault_set(session->fault, FAULT_QUEUE_FULL, "the queue is full; try again later");
}

bool store_check_capacity(Store *store, uint64_t capacity, Fault *fault) {
    Session *session = session_begin(store, ACCESS_READ, fault);
    check_capacity(session, capacity);
    return session_end(session);
}

void store_insert_event(Session *session, const Record *record) {
    session_run(session,
                "INSERT INTO events (job, number, kind, seq, body)"
                " VALUES ($1, $2, $3, nullif($4, 0), $5)",
                VALUES(sql_job(&record->job), sql_integer(record->number),
                       sql_text(event_names[record->kind]), sql_integer(record->seq),
                       sql_slice(record->body)));
}

bool store_create(Store *store, const NewJob *job, Fault *fault) {
    const Record *last = job->events;
    while (last->next) last = last->next;
    Value id = sql_job(&last->job);
    Session *session = session_begin(store, ACCESS_ATOMIC | ACCESS_URGENT, fault);
    check_capacity(session, job->capacity);
    bool added = session_run(
        session,
        "INSERT INTO jobs (id, status, last_event, spent, idempotency_key, digest, view, priority,"
        " parent) VALUES ($1, 'queued', $2, 0, $3, $4, $5, $6, nullif($7, ''))"
        " ON CONFLICT (idempotency_key) DO NOTHING RETURNING ordinal",
        VALUES(id, sql_integer(last->number), sql_text(job->key),
               sql_text(job->key ? job->digest.text : NULL), sql_slice(last->view),
               sql_integer(job->priority), sql_job(&job->parent)));
    if (!added && !fault->code)
        fault_set(fault, FAULT_IDEMPOTENCY_CONFLICT, "the Idempotency-Key is taken");
    for (const Record *record = job->events; record; record = record->next)
        store_insert_event(session, record);
    for (size_t i = 0; i < job->problem->count; i++)
        session_run(
            session, "INSERT INTO chunks (job, number, bytes) VALUES ($1, $2, $3)",
            VALUES(id, sql_integer((int64_t)i), sql_blob(buffer_slice(&job->problem->items[i]))));
    if (!session_end(session)) return false;
    store_note_success(store);
    if (store->driver->broadcast) store->driver->broadcast(store, NOTIFY_WAITING, &last->job);
    return true;
}

bool store_erase(Store *store, const JobId *job, Fault *fault) {
    Session *session = session_begin(store, ACCESS_WRITE, fault);
    bool found = session_run(session, "DELETE FROM jobs WHERE id = $1 RETURNING ordinal",
                             VALUES(sql_job(job)));
    if (!session_end(session)) return false;
    if (!found) return fail_no_job(fault, slice_of(job->text));
    store_notify_all(store, NOTIFY_EVENT | NOTIFY_END, job);
    if (store->driver->compact) store->driver->compact(store);
    return true;
}

bool store_expire(Store *store, double seconds, int64_t *count, Fault *fault) {
    Session *session = session_begin(store, ACCESS_WRITE, fault);
    bool row =
        session_run(session,
                    "DELETE FROM jobs WHERE ordinal IN (SELECT ordinal FROM jobs"
                    " WHERE ended_at < isud_now() - $1 ORDER BY ended_at LIMIT $2" SKIP_LOCKED ")"
                    " RETURNING ordinal",
                    VALUES(sql_real(seconds), sql_integer(EXPIRED_AT_ONCE)));
    for (*count = 0; row; row = session_next(session)) ++*count;
    if (!session_end(session)) return false;
    if (*count && store->driver->compact) store->driver->compact(store);
    return true;
}
