/* Finds out why each of a plan's uncovered flights has no crew. */
#ifndef JOB_SCHEDULE_CAUSES_H
#define JOB_SCHEDULE_CAUSES_H

#include "job/schedule/schedule.h"
#include "job/solution.h"
#include "pairing/check/reach.h"

/* Up to CAUSE_FROZEN, a legal pairing for the flight is known, and this keeps it out of the plan.
 * An earlier one is the nearer miss. */
typedef enum {
    CAUSE_SEARCH, /* nothing does */
    CAUSE_COST,
    CAUSE_MAX_CHANGES,
    CAUSE_RESERVES,
    CAUSE_CREWS,
    CAUSE_MAX_CREDIT,
    CAUSE_BUSY,
    CAUSE_LOCKED,
    CAUSE_FROZEN,
    CAUSE_UNKNOWN,
    CAUSE_RULES, /* this and the next prove that there is no such pairing */
    CAUSE_OBSTACLE
} CauseKind;

typedef struct {
    CauseKind kind;
    Obstacle obstacle;
    double fresh_departure; /* see earliest_departures; -INFINITY if it is of no interest */

    /* Of the known pairing. */
    uint32_t base, crew;  /* NO_INDEX for a fresh crew */
    uint32_t column;      /* that its crew has in the plan, or NO_INDEX */
    uint32_t needed_for;  /* with CAUSE_BUSY: the next flight that this crew flies */
    int32_t day;          /* on which the base has no crew left */
    double excess;        /* of the base's credit */
    double adds, saves;   /* to the objective, and of the uncovered costs */
    bool needs_busy_crew; /* proven: no fresh or idle crew can fly the flight */
} Cause;

/* One for each flight; only those of the uncovered ones are set. Without a `now`, it looks only for
 * obstacles. The caller frees the result; NULL without memory. */
Cause *find_causes(const Problem *problem, const Solution *plan);

#endif
