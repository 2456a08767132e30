/* The part of a call that blocks. It runs on libuv's thread pool, one step at a time. */
#ifndef DAEMON_BLOCKING_CALL_H
#define DAEMON_BLOCKING_CALL_H

#include "daemon/context.h"

typedef enum {
    STEP_SUBMIT,
    STEP_DESCRIBE,
    STEP_METRICS,
    STEP_CANCEL,
    STEP_QUERY,
    STEP_WAIT, /* not for the pool: wait for news, and then query again */
    STEP_ERASE,
    STEP_DONE
} ErrandStep;

ErrandStep errand_first_step(const Call *call);
/* Returns the next step. Only a `patient` query leads to STEP_WAIT. `mark` is the count of the
 * job's news before the step, for call->mark. */
ErrandStep errand_do(const Office *office, Call *call, ErrandStep step, bool patient,
                     uint64_t mark);

#endif
