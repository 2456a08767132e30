/* What the store needs of an SQL database, and all that a back end must supply. */
#ifndef DAEMON_STORE_DATABASE_H
#define DAEMON_STORE_DATABASE_H

#include "daemon/store/store.h"
#include "util/monitor.h"

#include <pthread.h>
#include <stdatomic.h>

typedef enum { VALUE_END, VALUE_INTEGER, VALUE_REAL, VALUE_TEXT, VALUE_BLOB } ValueType;

typedef struct {
    ValueType type;
    int64_t integer;
    double real;
    Slice bytes; /* as a parameter, NULL data is SQL's NULL */
} Value;

static inline Value sql_integer(int64_t n) { return (Value){VALUE_INTEGER, .integer = n}; }
static inline Value sql_real(double x) { return (Value){VALUE_REAL, .real = x}; }
static inline Value sql_blob(Slice bytes) { return (Value){VALUE_BLOB, .bytes = bytes}; }
static inline Value sql_slice(Slice text) { return (Value){VALUE_TEXT, .bytes = text}; }
static inline Value sql_text(const char *text) {
    return sql_slice(text ? slice_of(text) : (Slice){0});
}
static inline Value sql_job(const JobId *job) { return sql_slice(slice_of(job->text)); }

/* The parameters $1, $2 and so on. Statements may also call isud_now(): the database's clock, in
 * seconds since 1970. They name a table as isud.NAME, so that a pooler that loses the search path
 * cannot turn them on another program's table. */
#define VALUES(...) ((const Value[]){__VA_ARGS__, {0}})

/* Ends a subquery that picks rows to change. SQLite has one writer, and leaves it out. */
#define SKIP_LOCKED " FOR UPDATE SKIP LOCKED"

/* A session has a sum of these. Each statement may see later commits than the one before. */
enum {
    ACCESS_READ = 0,
    ACCESS_WRITE = 1,  /* with one statement, so no row stays locked if the daemon freezes */
    ACCESS_ATOMIC = 2, /* it writes with several, as one transaction */
    ACCESS_URGENT = 4, /* a job is waiting to start: put off any housekeeping */
    ACCESS_VITAL = 8,  /* claims depend on it */
    ACCESS_STEP = 16   /* it is one step of long work, and writes about STEP_BYTES at most */
};

enum { MOST_SESSIONS = 8, MOST_STATEMENTS = 64 };
/* Each step costs a synced commit, and a small write may have to wait for one step. */
enum { STEP_BYTES = 4 << 20 };

/* One connection, used by one thread at a time. */
typedef struct {
    Store *store;
    void *link; /* the back end's own */
    unsigned access;
    Fault *fault;
    bool taken;
    const char *statements[MOST_STATEMENTS]; /* those that it has met, by address */
} Session;

/* Failures go to session->fault. Once that is set, only `end` is called. */
typedef struct {
    void (*begin)(Session *session);
    /* Both return whether there is a row. `number` is the same for each run of one statement. */
    bool (*run)(Session *session, size_t number, const char *sql, const Value *values);
    bool (*next)(Session *session);
    /* Bytes are valid until the next row. */
    Value (*column)(Session *session, int column);
    /* Commits, unless the fault is set. */
    void (*end)(Session *session);
    void (*close)(Store *store);
    /* The rest may be NULL. This one fails unless so many more bytes will fit. */
    void (*check_room)(Session *session, size_t bytes);
    /* Gives a step's worth of free space back to the file system. True if there is more. */
    bool (*compact)(Store *store);
    /* Notifies the other daemons. */
    void (*broadcast)(Store *store, unsigned notifications, const JobId *job);
} Driver;

/* A line in which threads are served in order of arrival. */
typedef struct {
    uint64_t arrived, served;
} Line;

struct Store {
    const Driver *driver;
    void *backend;  /* the driver's own */
    char name[128]; /* of this run of this daemon: the `owner` of its claims */
    char location[256];
    double lease;                /* 0 unless it is shared */
    _Atomic double steady_since; /* on clock_now: when the database last came back or stalled */
    atomic_bool failing;

    Monitor monitor; /* guards `taken` and the lines */
    Session sessions[MOST_SESSIONS];
    /* For a store with one writer. Only the first of `steps` stands among `writers`, so that a
     * small write waits for one step however much long work there is. */
    Line writers, steps;

    struct Sweeper *sweeper;
    bool must_compact; /* the sweeper's: compaction has begun, and is not finished */

    pthread_mutex_t sink_lock; /* guards these two, and is held during a call */
    NotificationSink *sink;
    void *context;
};

/* Each sets the driver, the back end, the place and the sessions' links. Whether or not it
 * succeeds, the driver's `close` undoes it. */
bool sqlite_open(Store *store, const char *folder, Fault *fault);
bool postgres_open(Store *store, const char *url, Fault *fault);

/* Waits for a session, and clears the fault. From the first failure on, the fault is set and the
 * functions below do nothing, so a caller need check only session_end. */
Session *session_begin(Store *store, unsigned access, Fault *fault);
bool session_end(Session *session);

/* Runs a statement, and returns whether it gave a row. `sql` must be a static string. `values` may
 * be NULL; their bytes must last until the last row is read. */
bool session_run(Session *session, const char *sql, const Value *values);
bool session_next(Session *session);
Value session_column(Session *session, int column);
/* Copies a short text into a string of `size` bytes. */
void session_copy(Session *session, int column, char *text, size_t size);
/* The integer that a statement gives; 0 without a row. */
int64_t session_count(Session *session, const char *sql, const Value *values);

/* To this daemon, and to every daemon. The caller must hold no session. */
void store_notify(Store *store, unsigned notifications, const JobId *job);
void store_notify_all(Store *store, unsigned notifications, const JobId *job);
void store_note_failure(Store *store, const Fault *fault);
/* After a commit that did write something. */
void store_note_success(Store *store);

#endif
