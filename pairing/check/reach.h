/* Finds flights that no legal pairing can hold. It applies only some of the rules, so what it finds
 * is proven, but a flight that passes may still be impossible. */
#ifndef PAIRING_CHECK_REACH_H
#define PAIRING_CHECK_REACH_H

#include "pairing/timetable.h"

/* Of those that depend on the base, a later one is the nearer miss. */
typedef enum {
    OBSTACLE_PAST,
    OBSTACLE_DEADHEAD_ONLY,
    OBSTACLE_DUTY,
    OBSTACLE_FLYING,
    OBSTACLE_FLYING_TABLE,
    OBSTACLE_FDP,
    OBSTACLE_NO_WAY_THERE,
    OBSTACLE_CALLOUT, /* the same, but there would be a way if a fresh crew could report at once */
    OBSTACLE_NO_WAY_HOME,
    OBSTACLE_AWAY,
    OBSTACLE_NONE
} Obstacle;

/* One for each flight. The caller frees the result; NULL without memory. */
Obstacle *find_obstacles(const Timetable *timetable);
/* By airport, a time before which no fresh crew that reports from `report` on can leave it. It may
 * be INFINITY. The caller frees the result; NULL without memory. */
double *earliest_departures(const Timetable *timetable, double report);
/* As "it is longer than ...". NULL for OBSTACLE_NONE. */
const char *obstacle_text(Obstacle obstacle);

#endif
