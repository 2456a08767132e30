/* The times at which airports are closed. They name their airports by id, since a closure may
 * outlast every flight there. */
#ifndef JOB_SCHEDULE_CLOSURES_H
#define JOB_SCHEDULE_CLOSURES_H

#include "job/problem.h"
#include "pairing/timetable.h"
#include "util/moment.h"

enum { MOST_CLOSURES = 1000 };

/* It lasts from `from` to just before `until`. */
typedef struct {
    uint32_t airport; /* in Closures.airports */
    Moment from, until;
} Closure;

/* All zeros is empty. */
typedef struct {
    Names airports; /* some may have no closure left */
    Buffer items;   /* Closure, by airport and then by time; those that touch are joined */
} Closures;

static inline uint32_t closure_count(const Closures *closures) {
    return (uint32_t)BUFFER_COUNT(&closures->items, Closure);
}

static inline Closure *closure_at(const Closures *closures, uint32_t index) {
    return BUFFER_ITEMS(&closures->items, Closure) + index;
}

void closures_free(Closures *closures);

/* The faults of these two have no place: the reader adds it. */
bool closures_add(Closures *closures, Slice airport, Moment from, Moment until, Fault *fault);
/* Into an empty one. */
bool closures_copy(Closures *copy, const Closures *closures, Fault *fault);

void closures_lift(Closures *closures, Slice airport);
void closures_forget_ended(Closures *closures, double now);

/* The one that holds then, or NULL. */
const Closure *closures_find(const Closures *closures, Slice airport, double time);
/* Whether the flight would leave or land in one of the schedule's, whatever `now` is. */
bool schedule_meets_closure(const Schedule *schedule, const Flight *flight);

/* The member "closures", unless there are none. */
void closures_write(Buffer *out, const Closures *closures);

#endif
