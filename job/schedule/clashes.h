/* Flights that would leave or land in a closure, and the words for them. */
#ifndef JOB_SCHEDULE_CLASHES_H
#define JOB_SCHEDULE_CLASHES_H

#include "job/job.h"
#include "job/schedule/schedule.h"

/* It has no closure if there is no clash. */
typedef struct {
    const Closure *closure;
    bool is_landing;
} Clash;

/* What has happened by `now` meets no closure, so a flight in the air can only land in one. */
Clash find_clash(const Closures *closures, const NamedFlight *flight, double now);

/* Clashes that share a message, which spells out the first few. All zeros is empty. */
typedef struct {
    Buffer text;
    uint32_t count;
} ClashList;

void clash_list_add(ClashList *list, const NamedFlight *flight, Clash clash);
/* Unless the list is empty, warns with "`lead`: the clashes; `advice`". */
bool clash_list_warn(const ClashList *list, const char *lead, const char *advice, Job *job,
                     Fault *fault);

/* Refuses a flight that has not left and meets a closure. The fault has no place. */
bool schedule_check_clashes(const Problem *problem, Fault *fault);

#endif
