/* The thread that frees, in steps, the chunks and events that belong to no job.
 *
 * The table `leftovers` has their job's id. A trigger adds it when a job is deleted, and a large
 * submission has it there until its last commit. The sweeper leaves a row alone until its
 * `kept_until`, and then sets that to 0, after which the submission can no longer succeed. */
#ifndef DAEMON_STORE_SWEEPER_H
#define DAEMON_STORE_SWEEPER_H

#include "daemon/store/database.h"

bool sweeper_start(Store *store, Fault *fault);
/* Call it when there may be new leftovers. */
void sweeper_wake(Store *store);
/* What is left is swept after the next start, or by another daemon. */
void sweeper_stop(Store *store);

#endif
