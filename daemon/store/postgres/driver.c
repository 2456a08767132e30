/* Runs the store's statements on PostgreSQL: each prepared once, with binary values. */
#include "daemon/store/postgres/backend.h"

#include <endian.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_VALUES = 8 };
/* From pg_type. */
enum { TYPE_BYTEA = 17, TYPE_INT8 = 20, TYPE_TEXT = 25, TYPE_FLOAT8 = 701 };

typedef struct {
    int count;
    Oid types[MOST_VALUES];
    const char *data[MOST_VALUES];
    int sizes[MOST_VALUES], is_binary[MOST_VALUES];
    uint64_t numbers[MOST_VALUES];
} Parameters;

static void encode(Parameters *parameters, const Value *values) {
    static const Oid types[] = {[VALUE_INTEGER] = TYPE_INT8,
                                [VALUE_REAL] = TYPE_FLOAT8,
                                [VALUE_TEXT] = TYPE_TEXT,
                                [VALUE_BLOB] = TYPE_BYTEA};
    int i = 0;
    for (; i < MOST_VALUES && values[i].type; i++) {
        Slice bytes = values[i].bytes;
        uint64_t bits = (uint64_t)values[i].integer;
        if (values[i].type == VALUE_REAL) memcpy(&bits, &values[i].real, sizeof bits);
        parameters->numbers[i] = htobe64(bits);
        if (values[i].type == VALUE_INTEGER || values[i].type == VALUE_REAL)
            bytes = (Slice){(const char *)&parameters->numbers[i], sizeof bits};
        parameters->types[i] = types[values[i].type];
        parameters->data[i] = bytes.data;
        parameters->sizes[i] = (int)bytes.size;
        parameters->is_binary[i] = true;
    }
    parameters->count = i;
}

static bool run(Session *session, size_t number, const char *sql, const Value *values) {
    const PostgresBackend *backend = session->store->backend;
    PostgresLink *link = session->link;
    Parameters given;
    char name[sizeof link->name.text + 24];
    encode(&given, values);
    /* No other client has this name, so a pooler that mixes up sessions can only make it fail. */
    snprintf(name, sizeof name, "%s_%zu", link->name.text, number);
    if (!link->prepared[number] &&
        !link_finish(link, backend,
                     PQsendPrepare(link->connection, name, sql, given.count, given.types),
                     session->fault))
        return false;
    link->prepared[number] = true;
    int sent = PQsendQueryPrepared(link->connection, name, given.count, given.data, given.sizes,
                                   given.is_binary, true);
    return link_finish(link, backend, sent, session->fault) && PQntuples(link->rows);
}

static bool next_row(Session *session) {
    PostgresLink *link = session->link;
    return ++link->row < PQntuples(link->rows);
}

static Value read_column(Session *session, int column) {
    const PostgresLink *link = session->link;
    Slice bytes = {PQgetvalue(link->rows, link->row, column),
                   (size_t)PQgetlength(link->rows, link->row, column)};
    Oid type = PQftype(link->rows, column);
    if (type == TYPE_TEXT || type == TYPE_BYTEA) return sql_blob(bytes);
    uint64_t bits = 0;
    for (size_t i = 0; i < bytes.size; i++) bits = bits << 8 | (unsigned char)bytes.data[i];
    Value value = sql_integer((int64_t)bits);
    if (type == TYPE_FLOAT8) memcpy(&value.real, &bits, sizeof bits);
    return value;
}

/* An idle connection has nothing to read, unless the server has ended it. */
static bool is_stale(const PostgresLink *link, uint64_t epoch) {
    return link->epoch != epoch ||
           poll(&(struct pollfd){PQsocket(link->connection), POLLIN, 0}, 1, 0);
}

static void begin(Session *session) {
    const PostgresBackend *backend = session->store->backend;
    PostgresLink *link = session->link;
    uint64_t epoch = backend->epoch;
    if (link->connection && is_stale(link, epoch)) link_close(link);
    link->epoch = epoch;
    if (epoch % 2 == 0)
        fault_set(session->fault, FAULT_STORE, "the database cannot be reached; try again shortly");
    else if (!link->connection && link_connect(link, backend, session->fault))
        link_configure(link, backend, session->fault);
    if (!session->fault->code && session->access & ACCESS_ATOMIC)
        link_run(link, backend, "BEGIN", session->fault);
}

static void end(Session *session) {
    const PostgresBackend *backend = session->store->backend;
    PostgresLink *link = session->link;
    Fault later;
    if (link->connection && session->access & ACCESS_ATOMIC) {
        bool failed = session->fault->code;
        if (!link_run(link, backend, failed ? "ROLLBACK" : "COMMIT",
                      failed ? &later : session->fault))
            link_close(link);
    }
    PQclear(link->rows);
    link->rows = NULL;
}

/* After the commit and not in it: PostgreSQL commits one notifying transaction at a time. */
static void broadcast(Store *store, unsigned notifications, const JobId *job) {
    char payload[sizeof store->name + 32];
    Fault ignored;
    snprintf(payload, sizeof payload, "%u %s %s", notifications, job->text, store->name);
    Session *session = session_begin(store, ACCESS_READ, &ignored);
    session_run(session, "SELECT pg_notify('" NOTIFY_CHANNEL "', $1)", VALUES(sql_text(payload)));
    session_end(session);
}

static void close_backend(Store *store) {
    PostgresBackend *backend = store->backend;
    listen_stop(backend);
    for (size_t i = 0; i < MOST_SESSIONS; i++) link_close(&backend->links[i]);
    free(backend);
}

bool postgres_open(Store *store, const char *url, Fault *fault) {
    static const Driver driver = {
        begin, run, next_row, read_column, end, close_backend, .broadcast = broadcast};
    if (!link_describe(url, store->location, sizeof store->location, fault)) return false;
    PostgresBackend *backend = malloc(sizeof *backend);
    if (!backend) return fail_no_memory(fault);
    *backend = (PostgresBackend){.store = store, .url = url};
    store->driver = &driver;
    store->backend = backend;
    for (size_t i = 0; i < MOST_SESSIONS; i++) store->sessions[i].link = &backend->links[i];
    if (listen_start(backend, fault)) return true;
    Fault cause = *fault;
    return fail(fault, cause.code, "cannot use %s: %s", store->location, cause.detail);
}
