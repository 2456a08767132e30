/* Fits a schedule's initial solution to its locks and hard limits, so that it is a first plan. */
#ifndef JOB_SCHEDULE_FIT_H
#define JOB_SCHEDULE_FIT_H

#include "job/job.h"

/* A pairing that is in the way leaves the initial solution, but stays a column and stays in the
 * baseline. Its crew, if it is under way, keeps what it has flown. */
bool schedule_fit_start(Job *job, Problem *problem, Fault *fault);
/* The same, but it does not spare the pairings after change_until. It raises `last_cut` to the last
 * departure of those that leave. */
bool schedule_fit_freely(Job *job, Problem *problem, double *last_cut, Fault *fault);

#endif
