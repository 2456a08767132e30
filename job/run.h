/* One run of the solver for a job: keeps the job up to date, and reports solutions and bounds as
 * events. The caller reports the `status` and `end` events around it. */
#ifndef JOB_RUN_H
#define JOB_RUN_H

#include "job/job.h"
#include "job/solution.h"

typedef struct {
    EventKind kind;     /* EVENT_SOLUTION or EVENT_BOUND */
    Slice body;         /* a JSON object */
    const char *source; /* of a solution */
} Progress;

/* Called from the run's threads, one call at a time. The job is up to date and holds still during
 * the call. Returning false, for want of memory, fails the run. */
typedef bool ProgressSink(void *context, const Progress *progress);

typedef struct JobRun JobRun;

/* The job and the problem must outlive the run. `best` is NULL, or the last solution that the job
 * has reported: the run then goes on from it, in the time that the job has left. */
JobRun *run_new(Job *job, const Problem *problem, const Solution *best, unsigned most_threads,
                Fault *fault);
void run_free(JobRun *run);

/* These two are safe from any thread and from a signal handler. */
void run_stop(JobRun *run);
void run_limit_threads(JobRun *run, unsigned threads);
/* After run_solve: its last solution, or NULL. */
const Solution *run_best(const JobRun *run);

/* Solves. The job then has an outcome, unless the solver was stopped or this returns false. */
bool run_solve(JobRun *run, ProgressSink *sink, void *context, Fault *fault);

#endif
