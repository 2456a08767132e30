/* Stores a submission, or a parent with edits, as a queued job. It blocks, so it runs off the loop.
 */
#ifndef DAEMON_INTAKE_H
#define DAEMON_INTAKE_H

#include "daemon/store.h"

typedef struct {
    JobId id;        /* for a new job */
    bool queue_full; /* only a repeat of an earlier submission can succeed */
    bool core_free;  /* the job is likely to start at once */

    bool created;     /* a job with that id is now stored */
    unsigned threads; /* that it asks for */
    int64_t last_event;
    Problem problem; /* of a job created with `core_free`, for its worker; else all zeros */
} Intake;

/* Carries out a CALL_SUBMIT. */
void intake_run(Intake *intake, Call *call, Store *store, const Limits *limits);

#endif
