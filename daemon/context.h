/* The parts of the daemon that work off the loop. Safe from any thread. */
#ifndef DAEMON_CONTEXT_H
#define DAEMON_CONTEXT_H

#include "daemon/config.h"
#include "daemon/scheduler.h"

typedef struct {
    const Config *config;
    Store *store;
    Scheduler *scheduler;
    Tally *tally;
} Office;

#endif
