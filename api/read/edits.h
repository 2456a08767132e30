/* The body of a reoptimization: edits, in JSON, that make a new problem from a parent's. */
#ifndef API_READ_EDITS_H
#define API_READ_EDITS_H

#include "api/job.h"

/* Fills an initialised problem, and a job that has the parent's options. `plan` is the parent's
 * best. The bytes may be gzipped; none at all are no edits. */
bool edits_read(Slice bytes, const Problem *parent, const Indices *plan, const Limits *limits,
                Job *job, Problem *problem, Fault *fault);

#endif
