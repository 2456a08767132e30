/* Where jobs, their problems and their events are kept. Nothing else knows which database it is.
 *
 * Every function blocks, so the loop calls none once it runs. They are safe from any thread, but
 * not from one of the store's own callbacks. A write that returns true is on disk. */
#ifndef DAEMON_STORE_H
#define DAEMON_STORE_H

#include "api/service.h"
#include "daemon/codec.h"

typedef struct Store Store;

/* An event, with its job's state just after it. */
typedef struct Record {
    JobId job;
    int64_t number; /* in its job, from 1, with no gaps */
    EventKind kind;
    int64_t seq; /* of a solution */
    Slice body;
    JobStatus status;
    Slice view;
    double spent;
    struct Record *next;
} Record;

/* What an Idempotency-Key is bound to. */
typedef struct {
    char text[40];
} Digest;

typedef struct {
    Slice view;
    int64_t last_event;
    double spent;
} StoredJob;

typedef bool JobVisitor(void *context, const StoredJob *job, Fault *fault);

/* Makes the folder and the store as needed. Refuses a store that is in use or of a newer format. */
Store *store_open(const char *folder, Fault *fault);
void store_close(Store *store);

/* Stores a job, the list of its first events and its problem, or nothing. `key` may be NULL; one
 * that is taken is a FAULT_IDEMPOTENCY_CONFLICT. */
bool store_create(Store *store, const Record *first, const Chunks *problem, const char *key,
                  const Digest *digest, Fault *fault);
/* Stores all of a list of records, or none. */
bool store_append(Store *store, const Record *records, Fault *fault);
bool store_erase(Store *store, const JobId *job, Fault *fault);

/* Leaves `job` empty if no job has the key. */
bool store_find_key(Store *store, const char *key, JobId *job, Digest *digest, Fault *fault);
bool store_query(Store *store, const Query *query, RowSink *sink, void *context, bool *job_ended,
                 Fault *fault);
/* Visits `job` if it has not ended; for NULL, every job that has not, oldest first. */
bool store_unfinished(Store *store, const JobId *job, JobVisitor *visit, void *context,
                      Fault *fault);
/* Replaces the contents of `chunk`; with nothing, past the problem's last one. */
bool store_chunk(Store *store, const JobId *job, int64_t index, Buffer *chunk, Fault *fault);
bool store_count_chunks(Store *store, const JobId *job, int64_t *count, Fault *fault);

#endif
