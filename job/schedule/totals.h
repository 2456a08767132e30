/* A plan's totals, and its baseline's, as JSON. */
#ifndef JOB_SCHEDULE_TOTALS_H
#define JOB_SCHEDULE_TOTALS_H

#include "job/schedule/schedule.h"

/* In the order in which they are written, then NULL. */
extern const char *const figure_names[], *const cost_names[];

/* For a plan with so many pairings, of which `kept` are the baseline's. */
double totals_penalties(const Problem *problem, uint32_t pairings, uint32_t kept);

/* The members of the totals of a Buffer of Pairing, which may break any rule. */
void totals_write_members(Buffer *out, const Problem *problem, const Buffer *pairings,
                          double penalties);
/* The same for columns. */
void totals_write_columns(Buffer *out, const Problem *problem, const Indices *columns,
                          double penalties);

/* The members of the baseline's totals, other than "illegal". False, with nothing written, if there
 * is no baseline, or if only the ids are known of some of its pairings. */
bool totals_write_baseline_members(Buffer *out, const Problem *problem);

/* The members "totals" and "baseline_totals". */
void totals_write_plan(Buffer *out, const Problem *problem, const Indices *columns);
void totals_write_baseline(Buffer *out, const Problem *problem);

#endif
