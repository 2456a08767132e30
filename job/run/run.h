/* One run of the solver for a job: keeps the job up to date, and reports solutions and bounds as
 * events. The caller reports the `status` and `end` events around it. */
#ifndef JOB_RUN_RUN_H
#define JOB_RUN_RUN_H

#include "job/job.h"
#include "job/run/formulation.h"

typedef struct {
    EventKind kind;           /* EVENT_SOLUTION or EVENT_BOUND */
    Slice body;               /* a JSON object */
    const char *source;       /* of a solution */
    const Solution *solution; /* likewise; its new pairings are not announced yet */
} Progress;

/* Called from the run's threads, one call at a time. The job is up to date and holds still during
 * the call. Returning false, for want of memory, fails the run. */
typedef bool ProgressSink(void *context, const Progress *progress);

typedef struct JobRun JobRun;

/* Where an open job's columns come from. `ask` is an isud_pricer, but for these points. Its prices
 * are in the user's terms (formulation.h), and it gives columns with job_run_add_column. If it sets
 * the fault, the run fails. It may read the problem, which nothing else changes, but not the job.
 *
 * A source with `keep` is a generator, as isud.h describes it. It gives its columns with
 * job_run_offer_column instead, and adds one to the problem only when a solution has it. That may
 * be on any thread, and during `ask`. */
typedef struct {
    isud_answer (*ask)(void *context, JobRun *run, const isud_prices *prices, Fault *fault);
    void *context;
    ColumnKeeper *keep;
    const double *guesses; /* a generator's, by task and then by crew */
} ColumnSource;

/* The job and the problem must outlive the run. `best` is NULL, or the last solution that the job
 * has reported: the run then goes on from it, in the time that the job has left. The problem
 * changes only if there is a `source`, or if it is a schedule, which is its own source. */
JobRun *job_run_new(Job *job, Problem *problem, const Solution *best, const ColumnSource *source,
                    unsigned most_threads, Fault *fault);
void job_run_free(JobRun *run);

/* These four are for the source, during its call. The first, whose context is the run, adds a
 * column with a new id to the problem, and to the solver if it fits beside the fixed ones. The
 * second names a crew as the number of tasks plus the crew's. Both add the change penalty. */
NamedColumnSink job_run_add_column;
bool job_run_offer_column(JobRun *run, const isud_prices *prices, ModelColumn column, Note note,
                          Fault *fault);
void job_run_add_work(JobRun *run, uint64_t work);
bool job_run_is_stopping(JobRun *run); /* from any thread */

/* These two are safe from any thread and from a signal handler. */
void job_run_stop(JobRun *run);
void job_run_limit_threads(JobRun *run, unsigned threads);
/* After job_run_solve: its last solution, or NULL. */
const Solution *job_run_best(const JobRun *run);

/* Solves. The job then has an outcome, unless the solver was stopped or this returns false. */
bool job_run_solve(JobRun *run, ProgressSink *sink, void *context, Fault *fault);
/* Solves the LP over the whole pool, before or after job_run_solve, and writes its prices as JSON.
 */
bool job_run_write_duals(JobRun *run, double seconds, Buffer *out, Fault *fault);

#endif
