/* One SQLite connection, with a lock and a cache of its statements. */
#ifndef DAEMON_SQLITE_H
#define DAEMON_SQLITE_H

#include "api/fault.h"

#include <pthread.h>
#include <sqlite3.h>

enum { MOST_STATEMENTS = 24 };

typedef struct {
    sqlite3 *handle;
    pthread_mutex_t lock;
    Fault *fault;              /* of the transaction under way */
    bool hurried, was_hurried; /* this transaction, and the one before */
    struct {
        const char *sql;
        sqlite3_stmt *statement;
    } cache[MOST_STATEMENTS];
} Database;

typedef struct {
    int type; /* SQLITE_INTEGER and so on; 0 ends a list */
    int64_t integer;
    double real;
    Slice bytes; /* NULL data is SQL's NULL */
} Value;

static inline Value sql_integer(int64_t n) { return (Value){SQLITE_INTEGER, .integer = n}; }
static inline Value sql_real(double x) { return (Value){SQLITE_FLOAT, .real = x}; }
static inline Value sql_blob(Slice bytes) { return (Value){SQLITE_BLOB, .bytes = bytes}; }
static inline Value sql_slice(Slice text) { return (Value){SQLITE_TEXT, .bytes = text}; }
static inline Value sql_text(const char *text) {
    return sql_slice(text ? slice_of(text) : (Slice){0});
}
#define VALUES(...) ((const Value[]){__VA_ARGS__, {0}})

/* Whether or not it succeeds, database_close undoes it. */
bool database_open(Database *database, const char *path, const char *pragmas, Fault *fault);
void database_close(Database *database);

/* Takes the lock and begins a transaction, with a clear fault. From the first failure on, the
 * fault is set and the functions below do nothing, so a caller need check only database_end. */
void database_begin(Database *database, Fault *fault);
/* Leaves it to the next commit to copy the write-ahead log into the database, which for a large
 * write takes as long again. It never does so twice running, so the log stays bounded. */
void database_hurry(Database *database);
/* Commits unless the fault is set, and releases the lock. */
bool database_end(Database *database);

/* `sql` must be a static string, and `values` NULL or valid until the transaction ends. */
sqlite3_stmt *database_select(Database *database, const char *sql, const Value *values);
bool database_next_row(Database *database, sqlite3_stmt *statement);
void database_run(Database *database, const char *sql, const Value *values);
void database_script(Database *database, const char *script);

/* Text or a blob, with a NUL after it if it is text; valid until the next row. */
Slice database_column(Database *database, sqlite3_stmt *statement, int column);

#endif
