/* The part of `isud check` that judges the pairings of a schedule's plan. */
#ifndef CLI_CHECK_PAIRINGS_H
#define CLI_CHECK_PAIRINGS_H

#include "job/problem.h"

/* Prints each pairing of the schedule's `given` with its cost, and complains of each rule that it
 * breaks. If none does and they do not overlap, they become the columns in `plan`. */
bool check_pairings(Problem *problem, Indices *plan);

#endif
