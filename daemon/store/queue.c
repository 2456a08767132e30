/* The queue is the jobs that have not ended. One waits while its `owner` is empty. */
#include "daemon/store/delta.h"
#include "daemon/store/pool.h"
#include "util/clock.h"

#include <math.h>

#define TAKE "UPDATE isud.jobs SET owner = $1, fence = fence + 1, lease_until = isud_now() + $2"
#define GIVE " RETURNING id, fence, priority, crashes, cancelled, last_event, spent, view"

static bool take(Store *store, const char *sql, const Value *values, Claim *claim, Fault *fault) {
    double began = clock_now();
    Session *session = session_begin(store, ACCESS_WRITE | ACCESS_URGENT | ACCESS_VITAL, fault);
    *claim = (Claim){0};
    if (session_run(session, sql, values)) {
        session_copy(session, 0, claim->job.text, sizeof claim->job.text);
        claim->fence = session_column(session, 1).integer;
        claim->priority = (int)session_column(session, 2).integer;
        claim->crashes = session_column(session, 3).integer;
        claim->cancelled = session_column(session, 4).integer;
        claim->last_event = session_column(session, 5).integer;
        claim->spent = session_column(session, 6).real;
        buffer_add_slice(&claim->view, session_column(session, 7).bytes);
        if (claim->view.failed) fail_no_memory(fault);
    }
    bool ok = session_end(session);
    if (!ok || clock_now() > began + store->lease / 3) store->steady_since = clock_now();
    if (ok) return true;
    buffer_free(&claim->view);
    *claim = (Claim){0};
    return false;
}

bool store_claim(Store *store, int least_priority, int64_t most_crashes, Claim *claim,
                 Fault *fault) {
    return take(store,
                TAKE " WHERE ordinal = (SELECT ordinal FROM isud.jobs WHERE ended_at IS NULL"
                     " AND owner = '' AND priority >= $3 AND crashes <= $4"
                     " ORDER BY priority DESC, ordinal LIMIT 1" SKIP_LOCKED ")" GIVE,
                VALUES(sql_text(store->name), sql_real(store->lease), sql_integer(least_priority),
                       sql_integer(most_crashes)),
                claim, fault);
}

/* How long after its lease another daemon's claim is left alone. Nobody can renew a lease while the
 * database is away or stalled, so afterwards all get the time to. A store that is not shared can
 * only hold the claims of daemons that are gone. */
static double grace(const Store *store) {
    if (!store_is_shared(store)) return -INFINITY;
    return clock_now() < store->steady_since + store->lease ? INFINITY : 0;
}

bool store_reclaim(Store *store, Slice held, Claim *claim, Fault *fault) {
    return take(store,
                TAKE ", crashes = crashes + 1 WHERE ordinal = (SELECT ordinal FROM isud.jobs"
                     " WHERE ended_at IS NULL AND owner > '' AND $3 NOT LIKE '%' || id || '%'"
                     " AND (owner = $1 OR lease_until + $4 < isud_now())"
                     " LIMIT 1" SKIP_LOCKED ")" GIVE,
                VALUES(sql_text(store->name), sql_real(store->lease), sql_slice(held),
                       sql_real(grace(store))),
                claim, fault);
}

bool store_uncount_crash(Store *store, const JobId *job, Fault *fault) {
    Session *session = session_begin(store, ACCESS_WRITE, fault);
    session_run(session, "UPDATE isud.jobs SET crashes = crashes - 1 WHERE id = $1 AND crashes > 0",
                VALUES(sql_job(job)));
    return session_end(session);
}

/* A waiting job gets an owner that does not hold it, so it is never run, and store_reclaim finds
 * it. */
bool store_cancel(Store *store, const JobId *job, Fault *fault) {
    Session *session = session_begin(store, ACCESS_WRITE, fault);
    bool marked = session_run(
        session,
        "UPDATE isud.jobs SET cancelled = 1, owner = CASE owner WHEN '' THEN $2 ELSE owner END"
        " WHERE id = $1 AND ended_at IS NULL RETURNING ordinal",
        VALUES(sql_job(job), sql_text(store->name)));
    if (!session_end(session)) return false;
    if (marked) store_notify_all(store, NOTIFY_CANCEL, job);
    return true;
}

/* Checks and renews the claim, and tells how many events the job has. */
static ClaimStatus confirm(Session *session, const Record *record, double spent,
                           int64_t *last_event) {
    if (!session_run(session,
                     "UPDATE isud.jobs SET spent = CASE WHEN spent > $4 THEN spent ELSE $4 END,"
                     " lease_until = isud_now() + $5"
                     " WHERE id = $1 AND owner = $2 AND fence = $3"
                     " RETURNING cancelled, last_event",
                     VALUES(sql_job(&record->job), sql_text(session->store->name),
                            sql_integer(record->fence), sql_real(spent),
                            sql_real(session->store->lease))))
        return CLAIM_LOST;
    *last_event = session_column(session, 1).integer;
    return session_column(session, 0).integer ? CLAIM_CANCELLED : CLAIM_GOOD;
}

static void set_state(Session *session, const Record *last, bool progress,
                      ClaimStatus claim_status) {
    Value id = sql_job(&last->job);
    session_run(session,
                "UPDATE isud.jobs SET status = $2, last_event = $3, view = $4,"
                " crashes = CASE $5 WHEN 1 THEN 0 ELSE crashes END WHERE id = $1",
                VALUES(id, sql_text(status_names[last->status]), sql_integer(last->number),
                       sql_slice(last->view), sql_integer(progress)));
    if (status_is_final(last->status))
        session_run(session, "UPDATE isud.jobs SET owner = '', ended_at = isud_now() WHERE id = $1",
                    VALUES(id));
    else if (last->status == JOB_QUEUED && claim_status != CLAIM_CANCELLED)
        session_run(session, "UPDATE isud.jobs SET owner = '' WHERE id = $1", VALUES(id));
}

static bool same_claim(const Record *a, const Record *b) {
    return b && a->fence == b->fence && strcmp(a->job.text, b->job.text) == 0;
}

/* Stores the records from `first` on that are under its claim. Returns the one after them. */
static Record *append_run(Session *session, Record *first) {
    Record *end = first;
    double spent = 0;
    for (; same_claim(first, end); end = end->next)
        if (end->spent > spent) spent = end->spent;
    int64_t stored = 0;
    ClaimStatus claim_status = confirm(session, first, spent, &stored);
    const Record *last = NULL;
    bool progress = false;
    Bases bases = {0};
    for (Record *record = first; record != end; record = record->next) {
        /* The database has lost commits, as by failing over to a replica that lagged. */
        if (record->number > stored + 1) claim_status = CLAIM_LOST;
        record->claim_status = claim_status;
        if (claim_status != CLAIM_LOST && record->round) pool_set_prices(session, record);
        if (claim_status == CLAIM_LOST || record->number <= stored) continue;
        store_insert_event(session, record, &bases);
        if (record->pairings.size) pool_add_pairings(session, record);
        progress |= record->kind == EVENT_SOLUTION || record->kind == EVENT_BOUND;
        stored++;
        last = record;
    }
    bases_free(&bases);
    if (last) set_state(session, last, progress, claim_status);
    return end;
}

static unsigned notifications_of(const Record *record) {
    if (!record->number) return record->round ? NOTIFY_PRICES : 0;
    if (status_is_final(record->status)) return NOTIFY_EVENT | NOTIFY_END;
    return record->status == JOB_QUEUED ? NOTIFY_EVENT | NOTIFY_WAITING : NOTIFY_EVENT;
}

bool store_append(Store *store, Record *records, Fault *fault) {
    Session *session = session_begin(store, ACCESS_ATOMIC | ACCESS_VITAL, fault);
    for (Record *record = records; record;) record = append_run(session, record);
    if (!session_end(session)) return false;
    unsigned notifications = 0;
    for (const Record *record = records; record; record = record->next) {
        notifications |= notifications_of(record);
        if (!notifications || same_claim(record, record->next)) continue;
        if (record->claim_status != CLAIM_LOST) store_note_success(store);
        store_notify_all(store, notifications, &record->job);
        notifications = 0;
    }
    return true;
}
