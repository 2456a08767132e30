/* Where jobs, their problems and their events are kept. It is the queue too. Nothing else knows
 * which database it is.
 *
 * Every function that takes a Fault blocks, so the loop calls none once it runs. They are safe
 * from any thread, but not from one of the store's own callbacks. A write that returns true is on
 * disk. */
#ifndef DAEMON_STORE_STORE_H
#define DAEMON_STORE_STORE_H

#include "api/service.h"
#include "daemon/store/codec.h"
#include "daemon/store/notification.h"

typedef struct Store Store;

typedef struct {
    const char *folder; /* for SQLite */
    const char *url; /* or NULL; for PostgreSQL, which daemons share. It must outlive the store. */
    double lease;    /* there, the seconds for which a claim holds without a record under it */
} StoreSettings;

/* Makes the store as needed. Refuses one of a newer format, and a folder that is in use. A
 * FAULT_INVALID_VALUE is one that only a change of configuration can cure. */
Store *store_open(const StoreSettings *settings, Fault *fault);
/* Where it is, for the log. */
const char *store_location(const Store *store);
/* Whether other daemons may be using it. */
bool store_is_shared(const Store *store);
/* 0 unless the store is shared. */
double store_lease(const Store *store);
void store_close(Store *store);
/* `sink` is called on any thread, one call at a time, until it is replaced. It may be NULL. */
void store_subscribe(Store *store, NotificationSink *sink, void *context);

/* True from a failed write, or a lost connection, until a write succeeds. store_probe makes such a
 * write. */
bool store_is_failing(const Store *store);
bool store_probe(Store *store, Fault *fault);

/* ---- Adding and removing jobs: store.c ---- */

typedef enum {
    CLAIM_GOOD,
    CLAIM_CANCELLED, /* stored, and a client has cancelled the job */
    CLAIM_LOST       /* not stored: the claim is no longer good */
} ClaimStatus;

/* An event, with its job's state just after it. */
typedef struct Record {
    JobId job;
    int64_t fence;  /* of the claim under which it is written */
    int64_t number; /* in its job, from 1, with no gaps; 0 for no event, to store `spent` alone */
    EventKind kind;
    int64_t seq;   /* of a solution */
    int64_t round; /* unless 0, there is no event, and `body` is this round's prices */
    Slice body;
    Slice pairings; /* of a schedule's solution: its new ones, as codec.h says */
    JobStatus status;
    Slice view;
    double spent;
    ClaimStatus claim_status; /* set by store_append */
    struct Record *next;
} Record;

/* What an Idempotency-Key is bound to. */
typedef struct {
    char text[40];
} Digest;

typedef struct {
    const Record *events; /* its first ones */
    const Chunks *problem;
    int priority;
    const char *key; /* or NULL; one that is taken is a FAULT_IDEMPOTENCY_CONFLICT */
    Digest digest;
    uint64_t capacity; /* see store_check_capacity */
    JobId parent;      /* or empty */
    bool open;
} NewJob;

/* FAULT_QUEUE_FULL unless fewer than `capacity` jobs wait or are claimed by this daemon. */
bool store_check_capacity(Store *store, uint64_t capacity, Fault *fault);
/* Stores all of it, or nothing. Only other daemons are notified. The id must never have been used.
 * A large problem is written in steps, between which other writers get their turn. */
bool store_create(Store *store, const NewJob *job, Fault *fault);
/* The job is gone at once, and its space is freed in the background. */
bool store_erase(Store *store, const JobId *job, Fault *fault);
/* Erases a few of the jobs that ended over `seconds` ago, and counts them. */
bool store_expire(Store *store, double seconds, int64_t *count, Fault *fault);

/* ---- The queue: queue.c ---- */

/* The right to write a job's events. It ends with a record whose status is not `running`. */
typedef struct {
    JobId job;     /* empty if there was none to claim */
    int64_t fence; /* 1 for a job's first claim, and higher for each later one */
    int priority;
    int64_t crashes; /* abandoned claims since the job's last solution or bound */
    bool cancelled;
    int64_t last_event;
    double spent;
    Buffer view; /* the caller frees it */
} Claim;

/* Claims the waiting job of the highest priority, and of those the oldest. */
bool store_claim(Store *store, int least_priority, int64_t most_crashes, Claim *claim,
                 Fault *fault);
/* Claims a job that was cancelled while it waited, or that its daemon has abandoned: in a shared
 * store, once the lease has run out. `held` has the ids of the jobs that this daemon is working on,
 * with spaces between. */
bool store_reclaim(Store *store, Slice held, Claim *claim, Fault *fault);
/* Takes back the crash that was counted when this daemon, which is alive, lost the job. */
bool store_uncount_crash(Store *store, const JobId *job, Fault *fault);
/* Stores a list of records in one commit, renews their claims' leases, and gives each record its
 * claim_status. Repeating it is harmless, for when a commit's answer is lost. */
bool store_append(Store *store, Record *records, Fault *fault);
/* Asks whoever holds or next claims the job to end it. Harmless if it has ended or is unknown. */
bool store_cancel(Store *store, const JobId *job, Fault *fault);

/* ---- The pools of open jobs, and the pairings of schedules: pool.c ---- */

/* All zeros, but for `ended`, is that of a job that was never open. */
typedef struct {
    bool exists, closed;
    bool ended;        /* the job has */
    int64_t additions; /* how many chunks of columns clients have added */
    int64_t round;     /* the latest that has prices, or 0 */
    int64_t answered;  /* the latest that a client has answered while it was the latest */
} StoredPool;

typedef struct {
    JobId job;
    const Chunks *chunks;
    int64_t first; /* the pool's `additions` when these were checked against it */
    int64_t round; /* that they answer */
    bool last;
} NewColumns;

bool store_pool(Store *store, const JobId *job, StoredPool *pool, Fault *fault);
/* A FAULT_POOL_CLOSED, with its cause, unless the job takes columns. It does not block. */
bool check_pool_open(const StoredPool *pool, Fault *fault);
/* Replaces the contents of `chunk` with one of the pool's additions, which count from 0. */
bool store_addition(Store *store, const JobId *job, int64_t index, Buffer *chunk, Fault *fault);
/* Stores all of them, or nothing. If the pool has grown or closed since they were checked, that is
 * no fault, but they are not `stored`. */
bool store_add_columns(Store *store, const NewColumns *added, bool *stored, Fault *fault);

/* Adds the new pairings of a schedule's solutions, up to the one with this seq, to `records`. */
bool store_pairings(Store *store, const JobId *job, int64_t seq, Buffer *records, Fault *fault);

/* ---- Reading: query.c ---- */

/* Sets `job_ended` before the first row. QUERY_BEST with an `after` gives the solution with that
 * seq, if there is one. */
bool store_query(Store *store, const Query *query, RowSink *sink, void *context, bool *job_ended,
                 Fault *fault);
/* Leaves `job` empty if no job has the key. */
bool store_find_key(Store *store, const char *key, JobId *job, Digest *digest, Fault *fault);
/* Replaces the contents of `chunk`; with nothing, past the problem's last one. */
bool store_chunk(Store *store, const JobId *job, int64_t index, Buffer *chunk, Fault *fault);
bool store_count_chunks(Store *store, const JobId *job, int64_t *count, Fault *fault);
bool store_count_jobs(Store *store, JobStatus status, int64_t *count, Fault *fault);

#endif
