/* The operations on jobs that the HTTP routes need. The daemon supplies them. */
#ifndef API_SERVICE_H
#define API_SERVICE_H

#include "formats/submission.h"

typedef enum {
    QUERY_JOB,       /* the job's view */
    QUERY_JOBS,      /* views, newest first; a row's key is its place in the order of arrival */
    QUERY_BEST,      /* the job's solution whose seq is `after`, or with 0 its last, if any */
    QUERY_SOLUTIONS, /* a row's key is its seq */
    QUERY_EVENTS,    /* a row's key is the event's number in its job, from 1 */
    QUERY_PRICES     /* an open job's latest round, by its number; a fault once the pool closes */
} QueryKind;

typedef struct {
    QueryKind kind;
    JobId job;     /* a fault if there is no such job; QUERY_JOBS: their parent, unless empty */
    int64_t after; /* only the rows that follow this key; 0 for all */
    int64_t limit; /* of rows */
    const char *status; /* QUERY_JOBS: only jobs with this status, unless NULL */
} Query;

typedef struct {
    int64_t key;
    EventKind event; /* QUERY_EVENTS */
    Slice body;      /* a JSON object; valid during the call */
} Row;

/* Returns false when it wants no more rows. */
typedef bool RowSink(void *context, const Row *row);

typedef enum {
    CALL_QUERY,
    CALL_SUBMIT,       /* stores a job, sets query.job to its id, and then queries */
    CALL_INSPECT,      /* one row: how the submission is understood */
    CALL_PLAN_CSV,     /* as QUERY_BEST, but the row's body is CSV */
    CALL_PLAN_JSON,    /* the same, as JSON with each column's tasks */
    CALL_PROBLEM_JSON, /* one row: the job as a submission */
    CALL_PROBLEM_MPS,  /* one row: its problem as MPS */
    CALL_COLUMNS,      /* adds submission.problem to an open job; one row, the receipt */
    CALL_DUALS,        /* one row, after solving the job's LP for up to `wait` seconds */
    CALL_METRICS,      /* one row, whose body is Prometheus text */
    CALL_CANCEL,       /* cancels query.job, and queries once it has ended */
    CALL_ERASE         /* cancels query.job, and erases it once it has ended */
} CallKind;

/* The service has it to itself from `start` until `done`. */
typedef struct {
    CallKind kind;
    Query query;
    /* The most seconds to wait first: for a row with QUERY_EVENTS and QUERY_PRICES, and
     * otherwise for the job to end. */
    double wait;
    /* The service's own. Start with 0. It lets a repeated query for the events after the last row
     * go straight to waiting. */
    uint64_t mark;
    void *pending; /* the service's own too */
    Submission submission;
    JobId parent; /* CALL_SUBMIT: unless empty, submission.problem holds edits to this job */
    const char *idempotency_key; /* or NULL */

    void *context;
    RowSink *on_row;             /* called on any thread; NULL with CALL_ERASE */
    void (*done)(void *context); /* called once, on the loop, perhaps from within `start` */

    Fault fault;
    bool job_ended; /* the job had ended before its rows were read */
} ServiceCall;

typedef struct {
    void *context;
    void (*start)(void *context, ServiceCall *call);
    /* Ends the wait of a call that is under way. Its `done` may be called from within. */
    void (*stop_waiting)(ServiceCall *call);
    /* False, with the reason, while new jobs cannot be taken. */
    bool (*ready)(void *context, Fault *fault);
} Service;

#endif
