/* Carries a parent's pairings over to the schedule that a disruption has made of it. */
#ifndef JOB_SCHEDULE_CARRY_H
#define JOB_SCHEDULE_CARRY_H

#include "job/schedule/edits.h"

/* What edits say of crews and pairings. */
typedef struct {
    const Indices *plan; /* the parent's best, or else its initial solution */
    /* In place of that, the plan that is really being flown; or NULL. Its legs have the parent's
     * numbers, and those of the flights that only the child has follow them. */
    const PairingList *flown;
    Names removed;         /* the ids of the pairings whose crews fly no more */
    bool has_change_until; /* if so, the child has it already */
} CrewEdits;

/* Once the child has its flights and bases, this gives it its crews, its baseline and its first
 * plan. */
bool disruption_carry_pairings(const Disruption *disruption, const CrewEdits *edits, Job *job,
                               Problem *child, const Caps *caps, Fault *fault);

#endif
