/* Storing an event, and reading a solution that is stored as a delta.
 *
 * A large solution has an empty `body`, and as its `delta` a Zstandard frame whose prefix is the
 * text of an earlier solution, its base. Counting solutions from 0, the base's number is the
 * solution's own with the lowest set bit cleared. So half of all deltas span one improvement, a
 * quarter span two, and so on, and any of N solutions is at most log2 N deltas away from a whole
 * one. Every later release must read this. */
#ifndef DAEMON_STORE_DELTA_H
#define DAEMON_STORE_DELTA_H

#include "daemon/store/database.h"

/* The texts of one job's latest solution to pass through, and of its chain of bases. These include
 * the next solution's base. All zeros is empty. */
typedef struct {
    struct {
        int64_t seq; /* 0 for none */
        Buffer text;
    } at[64]; /* by how many bases lie below */
} Bases;

void bases_free(Bases *bases);

void store_insert_event(Session *session, const Record *record, Bases *bases);

/* Both return the solution's text, which lasts until `bases` is next used, or NULL. The first runs
 * no statement, and fails unless the base is at hand. The second reads what is not, and sets the
 * session's fault if it fails. */
const Buffer *delta_apply(Bases *bases, int64_t seq, Slice delta);
const Buffer *delta_read(Session *session, const JobId *job, int64_t seq, Bases *bases);

#endif
