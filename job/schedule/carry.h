/* Carries a parent's pairings over to the schedule that a disruption has made of it. */
#ifndef JOB_SCHEDULE_CARRY_H
#define JOB_SCHEDULE_CARRY_H

#include "job/schedule/edits.h"

/* Once it has bases, gives it what is left of the parent's plan, which is NULL if there is none. */
bool disruption_carry_pairings(const Disruption *disruption, const Indices *plan, Job *job,
                               Problem *child, const Caps *caps, Fault *fault);

#endif
