/* Reading the store. */
#include "daemon/store/delta.h"
#include "daemon/store/pool.h"

/* A sink may stop at any row, and a row may be megabytes, so rows are asked for in batches that
 * grow. */
enum { FIRST_BATCH = 8, LARGEST_BATCH = 256 };

/* The rows of an erased job stay until they are swept away, and nobody may see them. */
#define OF_JOB " WHERE job = (SELECT id FROM isud.jobs WHERE id = $1)"
#define SELECT_EVENTS(key) "SELECT " key ", body, kind, seq, delta FROM isud.events" OF_JOB

/* Each gives a key and a body, and for events and solutions the rest of SELECT_EVENTS. */
static bool select_rows(Session *session, const Query *query, int64_t key, int64_t count) {
    Value job = sql_job(&query->job), limit = sql_integer(count);
    Value after = sql_integer(key), before = sql_integer(key ? key : INT64_MAX);
    if (query->kind == QUERY_PRICES) return pool_select_prices(session, &query->job, key);
    if (query->kind == QUERY_BEST && key)
        return session_run(session, SELECT_EVENTS("seq") " AND seq = $2", VALUES(job, after));
    if (query->kind == QUERY_BEST)
        return session_run(session, SELECT_EVENTS("seq") " AND seq > 0 ORDER BY seq DESC LIMIT 1",
                           VALUES(job));
    if (query->kind == QUERY_SOLUTIONS)
        return session_run(session, SELECT_EVENTS("seq") " AND seq > $2 ORDER BY seq LIMIT $3",
                           VALUES(job, after, limit));
    if (query->kind == QUERY_EVENTS)
        return session_run(session,
                           SELECT_EVENTS("number") " AND number > $2 ORDER BY number LIMIT $3",
                           VALUES(job, after, limit));
    if (query->job.text[0])
        return session_run(session,
                           "SELECT ordinal, view FROM isud.jobs WHERE parent = $1 AND ordinal < $2"
                           " AND status = coalesce($4, status) ORDER BY ordinal DESC LIMIT $3",
                           VALUES(job, before, limit, sql_text(query->status)));
    if (query->status)
        return session_run(session,
                           "SELECT ordinal, view FROM isud.jobs WHERE status = $1"
                           " AND ordinal < $2 ORDER BY ordinal DESC LIMIT $3",
                           VALUES(sql_text(query->status), before, limit));
    return session_run(
        session,
        "SELECT ordinal, view FROM isud.jobs WHERE ordinal < $1 ORDER BY ordinal DESC LIMIT $2",
        VALUES(before, limit));
}

typedef struct {
    Session *session;
    const Query *query;
    Row row;
    Bases bases;
    bool lost_place; /* reading a solution's bases took other statements */
} Reader;

static void expand_solution(Reader *reader) {
    Session *session = reader->session;
    int64_t seq = session_column(session, 3).integer;
    if (seq < 1) return;
    const Buffer *text = delta_apply(&reader->bases, seq, session_column(session, 4).bytes);
    reader->lost_place = !text;
    if (!text) text = delta_read(session, &reader->query->job, seq, &reader->bases);
    if (text) reader->row.body = buffer_slice(text);
}

static bool read_row(Reader *reader) {
    Session *session = reader->session;
    QueryKind kind = reader->query->kind;
    int event = kind == QUERY_EVENTS ? slice_index(session_column(session, 2).bytes, event_names)
                                     : EVENT_STATUS;
    reader->row = (Row){session_column(session, 0).integer, (EventKind)event,
                        session_column(session, 1).bytes};
    bool of_events = kind == QUERY_BEST || kind == QUERY_SOLUTIONS || kind == QUERY_EVENTS;
    if (!reader->row.body.size && of_events) expand_solution(reader);
    if (session->fault->code) return false;
    return (event >= 0 && slice_starts(reader->row.body, "{")) ||
           fail(session->fault, FAULT_STORE, "the store holds a record that cannot be read");
}

static void send_rows(Reader *reader, RowSink *sink, void *context) {
    const Query *query = reader->query;
    int64_t left = query->kind == QUERY_BEST ? 1 : query->limit;
    for (int64_t batch = FIRST_BATCH; left > 0; batch += batch < LARGEST_BATCH ? batch : 0) {
        int64_t awaited = batch < left ? batch : left;
        reader->lost_place = false;
        for (bool found = select_rows(reader->session, query, reader->row.key, awaited); found;
             found = !reader->lost_place && session_next(reader->session), awaited--, left--)
            if (!read_row(reader) || !sink(context, &reader->row)) return;
        if (awaited && !reader->lost_place) return;
    }
}

/* Leaves the session on the job's row. */
static bool find_job(Session *session, const Query *query, bool *ended) {
    const char *sql =
        query->kind == QUERY_JOB
            ? "SELECT ordinal, view, ended_at IS NOT NULL FROM isud.jobs WHERE id = $1"
            : "SELECT ordinal, '', ended_at IS NOT NULL FROM isud.jobs WHERE id = $1";
    if (session_run(session, sql, VALUES(sql_job(&query->job)))) {
        *ended = session_column(session, 2).integer;
        return true;
    }
    return !session->fault->code && fail_no_job(session->fault, slice_of(query->job.text));
}

bool store_query(Store *store, const Query *query, RowSink *sink, void *context, bool *job_ended,
                 Fault *fault) {
    Session *session = session_begin(store, ACCESS_READ, fault);
    Reader reader = {session, query, .row.key = query->after};
    *job_ended = false;
    if (query->kind == QUERY_JOBS || find_job(session, query, job_ended)) {
        if (query->kind != QUERY_JOB)
            send_rows(&reader, sink, context);
        else if (read_row(&reader))
            sink(context, &reader.row);
    }
    bases_free(&reader.bases);
    return session_end(session);
}

bool store_find_key(Store *store, const char *key, JobId *job, Digest *digest, Fault *fault) {
    Session *session = session_begin(store, ACCESS_READ, fault);
    *job = (JobId){0};
    if (session_run(session, "SELECT id, digest FROM isud.jobs WHERE idempotency_key = $1",
                    VALUES(sql_text(key)))) {
        session_copy(session, 0, job->text, sizeof job->text);
        session_copy(session, 1, digest->text, sizeof digest->text);
    }
    return session_end(session);
}

bool store_chunk(Store *store, const JobId *job, int64_t index, Buffer *chunk, Fault *fault) {
    Session *session = session_begin(store, ACCESS_READ, fault);
    buffer_clear(chunk);
    if (session_run(session, "SELECT bytes FROM isud.chunks" OF_JOB " AND number = $2",
                    VALUES(sql_job(job), sql_integer(index))))
        buffer_add_slice(chunk, session_column(session, 0).bytes);
    if (chunk->failed) fail_no_memory(fault);
    return session_end(session);
}

bool store_count_chunks(Store *store, const JobId *job, int64_t *count, Fault *fault) {
    Session *session = session_begin(store, ACCESS_READ, fault);
    *count =
        session_count(session, "SELECT count(*) FROM isud.chunks" OF_JOB, VALUES(sql_job(job)));
    return session_end(session);
}

bool store_count_jobs(Store *store, JobStatus status, int64_t *count, Fault *fault) {
    Session *session = session_begin(store, ACCESS_READ, fault);
    *count = session_count(session, "SELECT count(*) FROM isud.jobs WHERE status = $1",
                           VALUES(sql_text(status_names[status])));
    return session_end(session);
}
