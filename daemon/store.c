/* The store on SQLite. With a write-ahead log and a connection of their own, reads never wait for
 * a commit. */
#include "daemon/store.h"

#include "daemon/sqlite.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

struct Store {
    int folder; /* locked while the store is open */
    Database writer, reader;
};

/* Script N takes the store from format N to N + 1. A script that has shipped never changes. */
static const char *const migrations[] = {
    "CREATE TABLE jobs (ordinal INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE,"
    "  status TEXT NOT NULL, last_event INTEGER NOT NULL, spent REAL NOT NULL,"
    "  idempotency_key TEXT UNIQUE, digest TEXT, view TEXT NOT NULL);"
    "CREATE INDEX jobs_by_status ON jobs (status, ordinal);"
    "CREATE TABLE chunks (job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,"
    "  number INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (job, number));"
    "CREATE TABLE events (job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,"
    "  number INTEGER NOT NULL, kind TEXT NOT NULL, seq INTEGER, body TEXT NOT NULL,"
    "  PRIMARY KEY (job, number));"
    "CREATE UNIQUE INDEX solutions ON events (job, seq) WHERE seq IS NOT NULL;"
    "PRAGMA user_version = 1;",
};

static const char writer_pragmas[] =
    "PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
    "PRAGMA journal_size_limit = 16777216; PRAGMA foreign_keys = ON;";

static bool lock_folder(Store *store, const char *folder, Fault *fault) {
    /* A failure here shows below, when the folder is opened. */
    char path[PATH_MAX];
    int error = 0;
    for (const char *end = folder; *end;) {
        end = strchrnul(end + 1, '/');
        snprintf(path, sizeof path, "%.*s", (int)(end - folder), folder);
        if (mkdir(path, 0700) != 0 && errno != EEXIST && !error) error = errno;
    }
    store->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (store->folder < 0) return fail(fault, FAULT_STORE, "%s", strerror(error ? error : errno));
    return flock(store->folder, LOCK_EX | LOCK_NB) == 0 ||
           fail(fault, FAULT_STORE, "%s",
                errno == EWOULDBLOCK ? "another isudd is using it" : strerror(errno));
}

static bool migrate(Database *database, Fault *fault) {
    database_begin(database, fault);
    sqlite3_stmt *row = database_select(database, "PRAGMA user_version", NULL);
    size_t format = database_next_row(database, row) ? (size_t)sqlite3_column_int(row, 0) : 0;
    sqlite3_reset(row);
    if (format > COUNT_OF(migrations))
        fault_set(fault, FAULT_STORE,
                  "its store has format %zu, from a newer isudd; this one reads up to %zu", format,
                  COUNT_OF(migrations));
    for (; format < COUNT_OF(migrations); format++) database_script(database, migrations[format]);
    return database_end(database);
}

Store *store_open(const char *folder, Fault *fault) {
    char path[PATH_MAX + 16];
    /* SQLite would take a relative path that starts with "file:" for a URI. */
    snprintf(path, sizeof path, "%s%s/isud.db", *folder == '/' ? "" : "./", folder);
    Store *store = calloc(1, sizeof *store);
    if (!store) {
        fail_no_memory(fault);
        return NULL;
    }
    if (lock_folder(store, folder, fault) &&
        database_open(&store->writer, path, writer_pragmas, fault) &&
        migrate(&store->writer, fault) &&
        database_open(&store->reader, path, "PRAGMA query_only = ON", fault))
        return store;
    Fault cause = *fault;
    fault_set(fault, cause.code, "cannot use the state folder %s: %s", folder, cause.detail);
    store_close(store);
    return NULL;
}

void store_close(Store *store) {
    if (!store) return;
    database_close(&store->reader);
    database_close(&store->writer);
    if (store->folder >= 0) close(store->folder);
    free(store);
}

static Value sql_job(const JobId *job) { return sql_slice(slice_of(job->text)); }

static void insert_event(Database *database, const Record *record) {
    database_run(database,
                 "INSERT INTO events (job, number, kind, seq, body)"
                 " VALUES (?1, ?2, ?3, nullif(?4, 0), ?5)",
                 VALUES(sql_job(&record->job), sql_integer(record->number),
                        sql_text(event_names[record->kind]), sql_integer(record->seq),
                        sql_slice(record->body)));
}

bool store_create(Store *store, const Record *first, const Chunks *problem, const char *key,
                  const Digest *digest, Fault *fault) {
    Database *database = &store->writer;
    Value id = sql_job(&first->job);
    const Record *last = first;
    while (last->next) last = last->next;
    database_begin(database, fault);
    database_hurry(database);
    database_run(database,
                 "INSERT INTO jobs (id, status, last_event, spent, idempotency_key, digest, view)"
                 " VALUES (?1, ?2, ?3, 0, ?4, ?5, ?6) ON CONFLICT (idempotency_key) DO NOTHING",
                 VALUES(id, sql_text(status_names[last->status]), sql_integer(last->number),
                        sql_text(key), sql_text(key ? digest->text : NULL), sql_slice(last->view)));
    if (!fault->code && !sqlite3_changes(database->handle))
        fault_set(fault, FAULT_IDEMPOTENCY_CONFLICT, "the Idempotency-Key is taken");
    for (const Record *record = first; record; record = record->next)
        insert_event(database, record);
    for (size_t i = 0; i < problem->count; i++)
        database_run(
            database, "INSERT INTO chunks (job, number, bytes) VALUES (?1, ?2, ?3)",
            VALUES(id, sql_integer((int64_t)i), sql_blob(buffer_slice(&problem->items[i]))));
    return database_end(database);
}

bool store_append(Store *store, const Record *records, Fault *fault) {
    Database *database = &store->writer;
    database_begin(database, fault);
    for (const Record *record = records; record; record = record->next) {
        insert_event(database, record);
        if (record->next && strcmp(record->next->job.text, record->job.text) == 0) continue;
        database_run(database,
                     "UPDATE jobs SET status = ?2, last_event = ?3, spent = ?4, view = ?5"
                     " WHERE id = ?1",
                     VALUES(sql_job(&record->job), sql_text(status_names[record->status]),
                            sql_integer(record->number), sql_real(record->spent),
                            sql_slice(record->view)));
    }
    return database_end(database);
}

bool store_erase(Store *store, const JobId *job, Fault *fault) {
    Database *database = &store->writer;
    database_begin(database, fault);
    database_run(database, "DELETE FROM jobs WHERE id = ?1", VALUES(sql_job(job)));
    if (!fault->code && !sqlite3_changes(database->handle)) fail_no_job(fault, slice_of(job->text));
    database_script(database, "PRAGMA incremental_vacuum");
    return database_end(database);
}

bool store_find_key(Store *store, const char *key, JobId *job, Digest *digest, Fault *fault) {
    Database *database = &store->reader;
    database_begin(database, fault);
    sqlite3_stmt *row = database_select(
        database, "SELECT id, digest FROM jobs WHERE idempotency_key = ?1", VALUES(sql_text(key)));
    *job = (JobId){0};
    if (database_next_row(database, row)) {
        snprintf(job->text, sizeof job->text, "%s", database_column(database, row, 0).data);
        snprintf(digest->text, sizeof digest->text, "%s", database_column(database, row, 1).data);
    }
    return database_end(database);
}

static bool read_ended(Database *database, const JobId *job) {
    sqlite3_stmt *row = database_select(
        database, "SELECT status NOT IN ('queued', 'running') FROM jobs WHERE id = ?1",
        VALUES(sql_job(job)));
    if (database_next_row(database, row)) return sqlite3_column_int(row, 0);
    if (!database->fault->code) fail_no_job(database->fault, slice_of(job->text));
    return false;
}

/* Each gives a key and a body, and for events a kind. */
static sqlite3_stmt *select_rows(Database *database, const Query *query) {
    Value job = sql_job(&query->job), limit = sql_integer(query->limit);
    Value after = sql_integer(query->after);
    Value before = sql_integer(query->after ? query->after : INT64_MAX);
    switch (query->kind) {
    case QUERY_JOB:
        return database_select(database, "SELECT ordinal, view FROM jobs WHERE id = ?1",
                               VALUES(job));
    case QUERY_BEST:
        return database_select(database,
                               "SELECT seq, body FROM events WHERE job = ?1 AND seq > 0"
                               " ORDER BY seq DESC LIMIT 1",
                               VALUES(job));
    case QUERY_SOLUTIONS:
        return database_select(database,
                               "SELECT seq, body FROM events WHERE job = ?1 AND seq > ?2"
                               " ORDER BY seq LIMIT ?3",
                               VALUES(job, after, limit));
    case QUERY_EVENTS:
        return database_select(database,
                               "SELECT number, body, kind FROM events WHERE job = ?1"
                               " AND number > ?2 ORDER BY number LIMIT ?3",
                               VALUES(job, after, limit));
    default:
        if (query->status)
            return database_select(database,
                                   "SELECT ordinal, view FROM jobs WHERE status = ?1"
                                   " AND ordinal < ?2 ORDER BY ordinal DESC LIMIT ?3",
                                   VALUES(sql_text(query->status), before, limit));
        return database_select(database,
                               "SELECT ordinal, view FROM jobs WHERE ordinal < ?1"
                               " ORDER BY ordinal DESC LIMIT ?2",
                               VALUES(before, limit));
    }
}

static bool read_row(Database *database, sqlite3_stmt *rows, QueryKind kind, Row *row) {
    if (!database_next_row(database, rows)) return false;
    int event = kind == QUERY_EVENTS ? slice_index(database_column(database, rows, 2), event_names)
                                     : EVENT_STATUS;
    *row =
        (Row){sqlite3_column_int64(rows, 0), (EventKind)event, database_column(database, rows, 1)};
    return (event >= 0 && slice_starts(row->body, "{")) ||
           fail(database->fault, FAULT_STORE, "the store holds a record that cannot be read");
}

bool store_query(Store *store, const Query *query, RowSink *sink, void *context, bool *job_ended,
                 Fault *fault) {
    Database *database = &store->reader;
    database_begin(database, fault);
    *job_ended = query->kind != QUERY_JOBS && read_ended(database, &query->job);
    sqlite3_stmt *rows = select_rows(database, query);
    Row row;
    for (bool wanted = true; wanted && read_row(database, rows, query->kind, &row);)
        wanted = sink(context, &row);
    return database_end(database);
}

bool store_unfinished(Store *store, const JobId *job, JobVisitor *visit, void *context,
                      Fault *fault) {
#define UNFINISHED "SELECT view, last_event, spent FROM jobs WHERE status IN ('queued', 'running')"
    Database *database = &store->reader;
    database_begin(database, fault);
    sqlite3_stmt *rows =
        job ? database_select(database, UNFINISHED " AND id = ?1", VALUES(sql_job(job)))
            : database_select(database, UNFINISHED " ORDER BY ordinal", NULL);
    while (database_next_row(database, rows)) {
        StoredJob stored = {database_column(database, rows, 0), sqlite3_column_int64(rows, 1),
                            sqlite3_column_double(rows, 2)};
        if (!visit(context, &stored, fault)) break;
    }
    return database_end(database);
}

bool store_chunk(Store *store, const JobId *job, int64_t index, Buffer *chunk, Fault *fault) {
    Database *database = &store->reader;
    buffer_clear(chunk);
    database_begin(database, fault);
    sqlite3_stmt *row =
        database_select(database, "SELECT bytes FROM chunks WHERE job = ?1 AND number = ?2",
                        VALUES(sql_job(job), sql_integer(index)));
    if (database_next_row(database, row))
        buffer_add_slice(chunk, database_column(database, row, 0));
    if (chunk->failed) fail_no_memory(fault);
    return database_end(database);
}

bool store_count_chunks(Store *store, const JobId *job, int64_t *count, Fault *fault) {
    Database *database = &store->reader;
    database_begin(database, fault);
    sqlite3_stmt *row = database_select(database, "SELECT count(*) FROM chunks WHERE job = ?1",
                                        VALUES(sql_job(job)));
    *count = database_next_row(database, row) ? sqlite3_column_int64(row, 0) : 0;
    return database_end(database);
}
