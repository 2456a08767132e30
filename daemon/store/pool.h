/* What the rest of the store does with the pools of open jobs, within its own sessions. */
#ifndef DAEMON_STORE_POOL_H
#define DAEMON_STORE_POOL_H

#include "daemon/store/database.h"

/* Gives a row of the latest round's number and prices, if that is after `after`. A pool that is not
 * open is a fault. */
bool pool_select_prices(Session *session, const JobId *job, int64_t after);
/* The record's claim must be good. */
void pool_set_prices(Session *session, const Record *record);
void pool_add_pairings(Session *session, const Record *record);

#endif
