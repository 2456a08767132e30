/* Says in words why a flight has no crew. */
#ifndef JOB_SCHEDULE_CAUSE_TEXT_H
#define JOB_SCHEDULE_CAUSE_TEXT_H

#include "job/schedule/causes.h"

typedef struct {
    const char *name; /* as "callout"; NULL if nothing is known, in a job with no `now` */
    char reason[512];
} CauseText;

CauseText describe_cause(const Problem *problem, uint32_t flight, const Cause *cause);

#endif
