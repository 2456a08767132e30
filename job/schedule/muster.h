/* Finds the crews of the pairings that a schedule was given. */
#ifndef JOB_SCHEDULE_MUSTER_H
#define JOB_SCHEDULE_MUSTER_H

#include "job/schedule/schedule.h"

/* Makes a crew for each given pairing that was told to one and has none yet. The past is that of
 * the initial pairings. Any earlier crews come with airports in place of their bases, which a
 * submission may replace after it has listed them. */
bool muster_new_crews(Schedule *schedule, const Caps *caps, Fault *fault);

/* Settles the crews, and then links each given pairing to the one that flies it, or to none. That
 * is the crew that it names or whose id it has, if the pasts agree; or else one with its past; or
 * else, if a fresh crew would come too late, one that is at hand. Among the pairings with the same
 * role no two get the same crew. False without memory. */
bool muster_pairings(Schedule *schedule);

#endif
