/* The pools of open jobs: their rounds, and the columns that clients have added. A schedule has no
 * pool, and its additions are the new pairings of each solution, by its seq. */
#include "daemon/store/pool.h"

static void read_pool(Session *session, const JobId *job, StoredPool *pool) {
    *pool = (StoredPool){0};
    if (!session_run(session,
                     "SELECT job IS NOT NULL, ended_at IS NOT NULL, coalesce(closed, 0),"
                     " coalesce(additions, 0), coalesce(round, 0), coalesce(answered, 0)"
                     " FROM isud.jobs LEFT JOIN isud.pools ON job = id WHERE id = $1",
                     VALUES(sql_job(job)))) {
        if (!session->fault->code) fail_no_job(session->fault, slice_of(job->text));
        return;
    }
    *pool = (StoredPool){.exists = session_column(session, 0).integer,
                         .ended = session_column(session, 1).integer,
                         .closed = session_column(session, 2).integer,
                         .additions = session_column(session, 3).integer,
                         .round = session_column(session, 4).integer,
                         .answered = session_column(session, 5).integer};
}

bool store_pool(Store *store, const JobId *job, StoredPool *pool, Fault *fault) {
    Session *session = session_begin(store, ACCESS_READ, fault);
    read_pool(session, job, pool);
    return session_end(session);
}

bool check_pool_open(const StoredPool *pool, Fault *fault) {
    return (pool->exists && !pool->closed && !pool->ended) ||
           fail(fault, FAULT_POOL_CLOSED, "the job takes no columns: %s",
                !pool->exists  ? "it was not submitted with \"open\": true"
                : pool->closed ? "a request with \"last\" has closed its pool"
                               : "it has ended");
}

bool pool_select_prices(Session *session, const JobId *job, int64_t after) {
    StoredPool pool;
    read_pool(session, job, &pool);
    return !session->fault->code && check_pool_open(&pool, session->fault) && pool.round > after &&
           session_run(session, "SELECT round, prices FROM isud.pools WHERE job = $1",
                       VALUES(sql_job(job)));
}

void pool_set_prices(Session *session, const Record *record) {
    session_run(session,
                "UPDATE isud.pools SET round = $2, prices = $3 WHERE job = $1 AND round < $2",
                VALUES(sql_job(&record->job), sql_integer(record->round), sql_slice(record->body)));
}

bool store_addition(Store *store, const JobId *job, int64_t index, Buffer *chunk, Fault *fault) {
    Session *session = session_begin(store, ACCESS_READ, fault);
    buffer_clear(chunk);
    if (session_run(session, "SELECT bytes FROM isud.additions WHERE job = $1 AND number = $2",
                    VALUES(sql_job(job), sql_integer(index))))
        buffer_add_slice(chunk, session_column(session, 0).bytes);
    else if (!fault->code)
        fail_no_job(fault, slice_of(job->text));
    if (chunk->failed) fail_no_memory(fault);
    return session_end(session);
}

bool store_add_columns(Store *store, const NewColumns *added, bool *stored, Fault *fault) {
    const Chunks *chunks = added->chunks;
    Value id = sql_job(&added->job);
    Session *session =
        session_begin(store, ACCESS_ATOMIC | (chunks->count > 1 ? ACCESS_STEP : 0), fault);
    size_t bytes = 0;
    for (size_t i = 0; i < chunks->count; i++) bytes += chunks->items[i].size;
    if (bytes >= STEP_BYTES && store->driver->check_room) store->driver->check_room(session, bytes);
    *stored = session_run(session,
                          "UPDATE isud.pools SET additions = $2 + $3, closed = $4,"
                          " answered = CASE WHEN $5 = round THEN round ELSE answered END"
                          " WHERE job = (SELECT id FROM isud.jobs WHERE id = $1"
                          " AND ended_at IS NULL) AND additions = $2 AND closed = 0 RETURNING job",
                          VALUES(id, sql_integer(added->first), sql_integer((int64_t)chunks->count),
                                 sql_integer(added->last), sql_integer(added->round)));
    for (size_t i = 0; *stored && i < chunks->count; i++)
        session_run(session, "INSERT INTO isud.additions (job, number, bytes) VALUES ($1, $2, $3)",
                    VALUES(id, sql_integer(added->first + (int64_t)i),
                           sql_blob(buffer_slice(&chunks->items[i]))));
    if (!session_end(session)) return false;
    if (!*stored) return true;
    store_note_success(store);
    store_notify_all(store, NOTIFY_COLUMNS | (added->last ? NOTIFY_PRICES : 0), &added->job);
    return true;
}

void pool_add_pairings(Session *session, const Record *record) {
    session_run(
        session, "INSERT INTO isud.additions (job, number, bytes) VALUES ($1, $2, $3)",
        VALUES(sql_job(&record->job), sql_integer(record->seq), sql_blob(record->pairings)));
}

bool store_pairings(Store *store, const JobId *job, int64_t seq, Buffer *records, Fault *fault) {
    Session *session = session_begin(store, ACCESS_READ, fault);
    for (bool has_row = session_run(
             session,
             "SELECT bytes FROM isud.additions WHERE job = $1 AND number <= $2 ORDER BY number",
             VALUES(sql_job(job), sql_integer(seq)));
         has_row; has_row = session_next(session))
        buffer_add_slice(records, session_column(session, 0).bytes);
    if (records->failed) fail_no_memory(fault);
    read_pool(session, job, &(StoredPool){0}); /* fails if the job was erased meanwhile */
    return session_end(session);
}
