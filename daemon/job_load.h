/* Loads a job from the store into memory. It blocks, so it runs off the loop. */
#ifndef DAEMON_JOB_LOAD_H
#define DAEMON_JOB_LOAD_H

#include "daemon/store/store.h"
#include "job/solution.h"

/* All zeros may be freed. */
typedef struct {
    Problem problem;
    Solution best;
    bool has_best;
    int64_t seq; /* of the best; set it beforehand to get that solution instead */
    bool ended;
} LoadedJob;

typedef bool StillWanted(void *context);

/* The problem and its best solution. Returns false with no fault once `wanted` does. */
bool job_load(Store *store, const JobId *job, StillWanted *wanted, void *context, LoadedJob *loaded,
              Fault *fault);
/* The same, but it leaves the problem alone if there is no solution. */
bool job_load_if_solved(Store *store, const JobId *job, LoadedJob *loaded, Fault *fault);
void loaded_job_free(LoadedJob *loaded);
/* Into an initialised job. */
bool job_load_view(Store *store, const JobId *id, Job *job, Fault *fault);

/* Fills an initialised problem with that of child->parent, edited, and sets up the child job. */
bool job_load_edited(Store *store, Slice edits, const Caps *caps, Job *child, Problem *problem,
                     Fault *fault);

#endif
