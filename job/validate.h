/* The last step in taking a job, submitted or reoptimized: checks what only the whole problem
 * shows. */
#ifndef JOB_VALIDATE_H
#define JOB_VALIDATE_H

#include "job/job.h"

/* Refuses prices and rules that the solver cannot take, and gives the job its size, its time of
 * creation and the warnings about its start. */
bool validate_job(Job *job, const Problem *problem, const Caps *caps, Fault *fault);

#endif
