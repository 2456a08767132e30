/* Stores a submission, or a parent with edits, as a queued job. It blocks, so it runs off the loop.
 */
#ifndef DAEMON_JOB_SUBMIT_H
#define DAEMON_JOB_SUBMIT_H

#include "daemon/context.h"

/* Carries out a CALL_SUBMIT. */
void job_submit(ServiceCall *call, const DaemonContext *context);

#endif
