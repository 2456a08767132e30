/* What `now` makes of a crew's orders. This is the one place where reports, releases and departures
 * become facts: the generator, the checker and every view start from its result. */
#ifndef PAIRING_CREW_H
#define PAIRING_CREW_H

#include "pairing/timetable.h"

/* What a crew was told. The flights may have been retimed since, but the duties are as they were.
 */
typedef struct {
    uint32_t base;       /* the number of bases if it has none; it then has no past either */
    Legs legs;           /* up to the first that is cancelled */
    DutyList duties;     /* of all its legs */
    uint32_t most_flown; /* it cannot have flown more of them, though they may have left */
    bool is_under_way;   /* it may fly on, even if it has been released at its base */
    bool is_removed;     /* it flies nothing from `now` on */
} Orders;

/* How many of the first legs left before `now`. */
uint32_t legs_that_left(const Timetable *timetable, Legs legs);

/* `room` takes as many duties as the orders have. The result points into it and into the orders. */
Crew crew_at_now(const Timetable *timetable, const Orders *orders, DutyTimes *room);

#endif
