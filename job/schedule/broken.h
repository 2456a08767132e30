/* Why pairings of the baseline can no longer be flown, and what would save them. */
#ifndef JOB_SCHEDULE_BROKEN_H
#define JOB_SCHEDULE_BROKEN_H

#include "job/problem.h"

/* As the member "broken" of a plan. */
void broken_write(Buffer *out, const Problem *problem);

#endif
