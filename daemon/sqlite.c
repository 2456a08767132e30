#include "daemon/sqlite.h"

enum { BUSY_MILLISECONDS = 5000, CHECKPOINT_PAGES = 1000 };

static bool failed(const Database *database) { return database->fault->code != FAULT_NONE; }

static bool check(Database *database, int result) {
    if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE) return true;
    return fail(database->fault, FAULT_STORE, "the store failed: %s",
                sqlite3_errmsg(database->handle));
}

bool database_open(Database *database, const char *path, const char *pragmas, Fault *fault) {
    *database = (Database){.fault = fault, .lock = PTHREAD_MUTEX_INITIALIZER};
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    if (check(database, sqlite3_open_v2(path, &database->handle, flags, NULL)))
        sqlite3_busy_timeout(database->handle, BUSY_MILLISECONDS);
    database_script(database, pragmas);
    return !failed(database);
}

void database_close(Database *database) {
    for (size_t i = 0; i < MOST_STATEMENTS; i++) sqlite3_finalize(database->cache[i].statement);
    sqlite3_close(database->handle);
}

static sqlite3_stmt *prepare(Database *database, const char *sql) {
    for (size_t i = 0; i < MOST_STATEMENTS; i++) {
        sqlite3_stmt **statement = &database->cache[i].statement;
        if (!database->cache[i].sql) {
            if (!check(database, sqlite3_prepare_v2(database->handle, sql, -1, statement, NULL)))
                return NULL;
            database->cache[i].sql = sql;
        }
        if (database->cache[i].sql == sql) return *statement;
    }
    fault_set(database->fault, FAULT_INTERNAL, "the store has too many kinds of statement");
    return NULL;
}

static int bind_value(sqlite3_stmt *statement, int position, const Value *value) {
    Slice bytes = value->bytes;
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, position, value->integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, position, value->real);
    case SQLITE_BLOB:
        return sqlite3_bind_blob64(statement, position, bytes.data, bytes.size, SQLITE_STATIC);
    default:
        return sqlite3_bind_text64(statement, position, bytes.data, bytes.size, SQLITE_STATIC,
                                   SQLITE_UTF8);
    }
}

sqlite3_stmt *database_select(Database *database, const char *sql, const Value *values) {
    sqlite3_stmt *statement = failed(database) ? NULL : prepare(database, sql);
    if (!statement) return NULL;
    sqlite3_reset(statement);
    for (int i = 0; values && values[i].type; i++)
        if (!check(database, bind_value(statement, i + 1, &values[i]))) return NULL;
    return statement;
}

bool database_next_row(Database *database, sqlite3_stmt *statement) {
    if (failed(database)) return false;
    int result = sqlite3_step(statement);
    return check(database, result) && result == SQLITE_ROW;
}

void database_run(Database *database, const char *sql, const Value *values) {
    database_next_row(database, database_select(database, sql, values));
}

void database_script(Database *database, const char *script) {
    if (!failed(database))
        check(database, sqlite3_exec(database->handle, script, NULL, NULL, NULL));
}

Slice database_column(Database *database, sqlite3_stmt *statement, int column) {
    const void *data = sqlite3_column_type(statement, column) == SQLITE_BLOB
                           ? sqlite3_column_blob(statement, column)
                           : sqlite3_column_text(statement, column);
    if (data) return (Slice){data, (size_t)sqlite3_column_bytes(statement, column)};
    if (sqlite3_errcode(database->handle) == SQLITE_NOMEM) fail_no_memory(database->fault);
    return slice_of("");
}

void database_begin(Database *database, Fault *fault) {
    pthread_mutex_lock(&database->lock);
    fault->code = FAULT_NONE;
    database->fault = fault;
    database_run(database, "BEGIN", NULL);
}

void database_hurry(Database *database) { database->hurried = !database->was_hurried; }

bool database_end(Database *database) {
    /* A statement with rows left would hold its snapshot past the commit. */
    for (size_t i = 0; i < MOST_STATEMENTS && database->cache[i].sql; i++)
        sqlite3_reset(database->cache[i].statement);
    sqlite3_wal_autocheckpoint(database->handle, database->hurried ? 0 : CHECKPOINT_PAGES);
    database->was_hurried = database->hurried;
    database->hurried = false;
    database_run(database, "COMMIT", NULL);
    if (!sqlite3_get_autocommit(database->handle))
        sqlite3_exec(database->handle, "ROLLBACK", NULL, NULL, NULL);
    bool ok = !failed(database);
    pthread_mutex_unlock(&database->lock);
    return ok;
}
