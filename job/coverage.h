/* Which tasks some columns cover: a flag for each task of the model. */
#ifndef JOB_COVERAGE_H
#define JOB_COVERAGE_H

#include "solver/isud.h"
#include "util/indices.h"

/* NULL `columns` stands for all of them. The caller frees the result; NULL without memory. */
bool *coverage_of(const isud_problem *model, const Indices *columns);
bool coverage_overlaps(const isud_problem *model, const bool *covered, uint32_t column);
/* Replaces `tasks` with those that are left out. False without memory. */
bool coverage_uncovered(const isud_problem *model, const bool *covered, Indices *tasks);

#endif
