/* Makes columns of the pairings in a plan, and says which crew flies each.
 *
 * To the solver, a crew that is no sooner at hand than a fresh one is a fresh one. So a plan may
 * stand such a crew down and call another. Here the new pairing goes to the crew that was told. */
#ifndef JOB_SCHEDULE_ASSIGNMENT_H
#define JOB_SCHEDULE_ASSIGNMENT_H

#include "job/schedule/schedule.h"

/* All zeros may be freed. */
typedef struct {
    Problem *problem;
    const Indices *fixed; /* ascending; they keep their crews */

    /* Private. */
    Names keys;
    Indices columns;   /* by key */
    Indices key;       /* scratch */
    Indices free;      /* the baseline's crews that have flown nothing, and still may */
    uint32_t *told_to; /* by flight: the one of those that was to fly it, or NO_INDEX */
    bool *is_busy;     /* by crew */
} Assignment;

/* These are false without memory. */

bool assignment_init(Assignment *assignment, Problem *problem, const Indices *fixed);
void assignment_free(Assignment *assignment);

/* Adds the pairings to a plan's columns. `crews` has NO_INDEX for a fresh one. Both lists are used
 * up. */
bool assignment_complete(Assignment *assignment, LegLists *pairings, Indices *crews,
                         Indices *columns);

/* The legs and then the crew, as bytes that last until `room` changes. */
bool pairing_key(Legs legs, uint32_t crew, Indices *room, Slice *key);

#endif
