/* Serves the API's calls: each may wait on the scheduler, and then goes to libuv's thread pool for
 * its work on the store. It lives on the loop. */
#ifndef DAEMON_DESK_H
#define DAEMON_DESK_H

#include "daemon/config.h"
#include "daemon/scheduler.h"

/* Set the first four, and leave the rest zero. */
typedef struct {
    uv_loop_t *loop;
    Store *store;
    Scheduler *scheduler;
    const Config *config;

    size_t open_calls;
    unsigned heavy_calls; /* in the pool */
    STAILQ_HEAD(, Errand) heavy_backlog;
    bool stopping;
} Desk;

Service desk_open(Desk *desk);
/* Refuses new calls, and stops the scheduler. Run the loop until open_calls is 0. */
void desk_stop(Desk *desk);

#endif
