/* Takes events from the workers and stores them on a thread of its own, all that have gathered in
 * one commit, so that no solver waits for the disk. While the store fails it keeps them and tries
 * again. Safe from any thread. */
#ifndef DAEMON_JOURNAL_H
#define DAEMON_JOURNAL_H

#include "daemon/store.h"

#include <stdatomic.h>

typedef struct Journal Journal;

/* `on_commit` is called on the journal's thread after each commit. */
Journal *journal_open(Store *store, void (*on_commit)(void *context), void *context, Fault *fault);
/* Stores what is left, if it can. */
void journal_close(Journal *journal);

/* Copies event `number` of the job, and the job's state. For `status` and `end`, `body` is empty,
 * as their body is the job. Once the event is stored, `*stored` becomes its number, unless `stored`
 * is NULL. False without memory. */
bool journal_add(Journal *journal, const Job *job, int64_t number, EventKind kind, Slice body,
                 _Atomic int64_t *stored);
/* Waits until all that was added is stored, or given up. */
void journal_flush(Journal *journal);

/* For shutting down: from the next failure on, events are dropped and not tried again. */
void journal_stop_retrying(Journal *journal);
bool journal_is_failing(const Journal *journal);

#endif
