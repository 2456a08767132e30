/* A job as clients see it, and its events: the same in the daemon and in `isud solve --json`. */
#ifndef JOB_JOB_H
#define JOB_JOB_H

#include "job/options.h"
#include "job/problem.h"

typedef enum { JOB_QUEUED, JOB_RUNNING, JOB_FINISHED, JOB_CANCELLED, JOB_FAILED } JobStatus;
typedef enum { EVENT_STATUS, EVENT_SOLUTION, EVENT_BOUND, EVENT_END } EventKind;

/* By the enums above, then NULL. The store holds these words, never the numbers. */
extern const char *const status_names[];
extern const char *const event_names[];

typedef struct {
    char text[17]; /* 16 hexadecimal digits */
} JobId;

typedef struct {
    char text[32]; /* RFC 3339; empty while unknown */
} Timestamp;

enum { LONGEST_NAME = 1024, MOST_WARNINGS = 8, HIGHEST_PRIORITY = 1000 };

typedef struct {
    JobId id;
    JobId parent; /* empty for a job that was submitted */
    char *name;   /* or NULL */
    int priority; /* in the daemon's queue */
    bool open;    /* it was submitted to take columns while it runs */
    JobStatus status;
    const char *outcome; /* static; NULL unless finished */
    double objective;    /* INFINITY without a solution */
    double bound;        /* not finite if there is none */
    int64_t solution_count;
    uint64_t tasks, columns, nonzeros;
    Options options;
    Buffer statistics;  /* JSON, or empty */
    Buffer uncoverable; /* JSON, or empty */
    Buffer to_uncover;  /* JSON, or empty */
    Buffer to_relax;    /* JSON, or empty */
    Buffer edits;       /* JSON, or empty */
    char *warnings[MOST_WARNINGS];
    size_t warning_count;
    Fault error;
    Timestamp created_at, started_at, ended_at;
    double spent; /* seconds of solving, over all its runs; not part of the view */
} Job;

static inline bool status_is_final(JobStatus status) { return status >= JOB_FINISHED; }

bool job_id_new(JobId *id, Fault *fault);
bool job_id_parse(JobId *id, Slice text);
bool fail_no_job(Fault *fault, Slice id);
Timestamp timestamp_now(void);

/* A queued job with default options and no id. */
void job_init(Job *job);
void job_free(Job *job);
bool job_set_name(Job *job, Slice name, Fault *fault);
bool job_set_priority(Job *job, Slice value, Fault *fault);
void job_set_size(Job *job, const Problem *problem);
bool job_warn(Job *job, Fault *fault, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Gives it a final status. Without a fault it is `status`; with one, JOB_FAILED. */
void job_end(Job *job, JobStatus status, const Fault *fault);
double job_gap(const Job *job); /* NAN while unknown */

void job_write(Buffer *out, const Job *job);
void job_write_warnings(Buffer *out, const Job *job); /* as a member */
/* Reads back, into an initialised job, what job_write gave, but for how the job ended. */
bool job_read(Job *job, Slice view, Fault *fault);

/* An event's data: the JSON object `body` with the member "event" put first. */
void event_write(Buffer *out, EventKind kind, Slice body);

#endif
