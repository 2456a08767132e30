/* Erases the ended jobs that are older than --retain, on libuv's thread pool. */
#ifndef DAEMON_RETENTION_H
#define DAEMON_RETENTION_H

#include "daemon/context.h"

#include <uv.h>

typedef struct {
    const Office *office;
    uv_timer_t timer;
    uv_work_t work;
    bool working;
    int64_t erased; /* by the last batch */
    int64_t unlogged;
} Janitor;

void janitor_start(Janitor *janitor, uv_loop_t *loop, const Office *office);
/* Run the loop until `working` is false, and once more. */
void janitor_stop(Janitor *janitor);

#endif
