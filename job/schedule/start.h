/* Judges the pairings that a schedule was given, and makes its columns and initial solution of
 * them. */
#ifndef JOB_SCHEDULE_START_H
#define JOB_SCHEDULE_START_H

#include "job/job.h"
#include "job/schedule/schedule.h"

/* Call it once, when the flights, bases, rules and prices are final. A pairing that cannot stay is
 * left out, or cut back to what has been flown, and a warning says so. */
bool schedule_start(Job *job, Problem *problem, const Caps *caps, Fault *fault);

/* What a schedule that gives no uncovered_cost gets. */
double usual_uncovered_cost(const PairingRules *rules);

#endif
