/* Turns a CSV of pairings into the edit initial_solution, for a client. */
#ifndef FORMATS_SCHEDULE_FLOWN_CSV_H
#define FORMATS_SCHEDULE_FLOWN_CSV_H

#include "job/problem.h"

/* Writes a JSON list. The problem is the parent's schedule, which has been started. */
bool flown_csv_to_json(Slice text, Problem *problem, Buffer *out, Fault *fault);

#endif
