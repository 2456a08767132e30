/* Warns of rules that crews have broken, or cannot help breaking. */
#ifndef JOB_SCHEDULE_OVERRUNS_H
#define JOB_SCHEDULE_OVERRUNS_H

#include "job/job.h"

/* A duty that ended before `since` has had its warning, unless its crew has flown one of the
 * flights that are `edited`, which may be NULL. */
bool warn_of_overruns(Job *job, const Problem *problem, const bool *edited, double since,
                      Fault *fault);

#endif
