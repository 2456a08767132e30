/* A lock with a condition to wait on. Its deadlines are on clock_now. */
#ifndef UTIL_MONITOR_H
#define UTIL_MONITOR_H

#include "util/clock.h"

#include <math.h>
#include <pthread.h>
#include <stdbool.h>

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
} Monitor;

#define MONITOR_INITIALIZER                                                                        \
    { PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER }

static inline void monitor_enter(Monitor *monitor) { pthread_mutex_lock(&monitor->lock); }
static inline void monitor_leave(Monitor *monitor) { pthread_mutex_unlock(&monitor->lock); }
/* Wakes all who wait. */
static inline void monitor_wake(Monitor *monitor) { pthread_cond_broadcast(&monitor->changed); }

/* Both may return for no reason. */
static inline void monitor_wait(Monitor *monitor) {
    pthread_cond_wait(&monitor->changed, &monitor->lock);
}

/* False once the time has come. */
static inline bool monitor_wait_until(Monitor *monitor, double time) {
    double seconds, fraction = modf(time, &seconds);
    struct timespec due = {(time_t)seconds, (long)(1e9 * fraction)};
    return pthread_cond_clockwait(&monitor->changed, &monitor->lock, CLOCK_MONOTONIC, &due) == 0;
}

#endif
